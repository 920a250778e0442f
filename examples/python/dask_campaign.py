"""A campaign on Dask. For a real cluster, give `Client` its scheduler's address instead."""

from distributed import Client, LocalCluster

import lowgate


def main() -> None:
    cluster = LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", n_workers=2)
    with cluster, Client(cluster) as client:
        summary = lowgate.campaign(scenario="low-gate", episodes=40, executor=client.get_executor(), out="campaign")
    print(f"{summary['successes']} of {summary['episodes']} landed; see campaign/report.html")


if __name__ == "__main__":
    main()
