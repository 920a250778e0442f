//! A program written against release 789b4c4, which uses every item that `cargo doc` showed for its two
//! crates. It is never changed to suit a later release. `folder` is a copy of the release's stored files.

use lowgate_sim::glam::{DMat3, DQuat, DVec3};
use lowgate_sim::{
    Autopilot, Campaign, Command, Controller, ControllerKind, DepthImage, EpisodeResult, Estimate,
    HeightMap, Imu, Observation, Outcome, Radar, Recording, STEP, Scenario, Setup, Simulation,
    State, Summary, TICK, Touchdown,
};
use lowgate_terrain::export::{Export, Layer, MAX_RELIEF, MAX_SLOPE, Progress, Written, hazard};
use lowgate_terrain::stats::{Roughness, Spread};
use lowgate_terrain::{
    Crater, ElevationFile, ElevationInfo, ElevationModel, Error, GM, Grid, Moon, RADIUS, Result,
    Rock, Site, World,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

pub fn run(folder: &Path) -> Result<()> {
    traits();
    errors();
    sites()?;
    let moon = Moon::new(worlds(folder)?)?;
    queries(&moon);
    exports(&moon, folder)?;
    statistics(&moon)?;
    elevation_models(folder)?;
    let setup = scenarios(folder)?;
    observations()?;
    controllers(&setup)?;
    recordings(&setup, folder)?;
    campaigns(&setup, folder)
}

/// The traits that the released types had. This has done its work once it compiles.
fn traits() {
    fn shared<T: Send + Sync>() {}
    fn value<T: Clone + Debug + Send + Sync>() {}
    fn compared<T: Clone + Debug + PartialEq + Send + Sync>() {}
    fn copied<T: Copy + Debug + PartialEq>() {}
    fn defaulted<T: Default>() {}
    fn written<T: Serialize>() {}
    fn stored<T: Serialize + DeserializeOwned>() {}
    fn typed<T: std::str::FromStr<Err = Error> + Display>() {}
    fn ordered<T: Ord + Eq + Display>() {}
    fn cloned<T: Clone>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}

    let _ = [
        shared::<Moon>,
        shared::<ElevationModel>,
        shared::<Setup>,
        shared::<Simulation>,
        shared::<Recording>,
    ];
    let _ = [
        value::<Grid>,
        value::<Export>,
        value::<Written>,
        value::<ElevationInfo>,
        value::<Crater>,
    ];
    let _ = [
        value::<Campaign>,
        value::<Summary>,
        value::<Roughness>,
        value::<Spread>,
    ];
    let _ = [
        compared::<World>,
        compared::<ElevationFile>,
        compared::<Scenario>,
        compared::<ControllerKind>,
    ];
    let _ = [
        compared::<EpisodeResult>,
        compared::<Observation>,
        compared::<DepthImage>,
        compared::<HeightMap>,
    ];
    let _ = [
        copied::<Site>,
        copied::<Layer>,
        copied::<Rock>,
        copied::<Command>,
        copied::<State>,
        copied::<Outcome>,
    ];
    let _ = [
        copied::<Touchdown>,
        copied::<Estimate>,
        copied::<Imu>,
        copied::<Radar>,
    ];
    let _ = [
        defaulted::<Site>,
        defaulted::<World>,
        defaulted::<Grid>,
        defaulted::<Export>,
        defaulted::<Written>,
    ];
    let _ = [
        defaulted::<ElevationFile>,
        defaulted::<Scenario>,
        defaulted::<Command>,
        defaulted::<State>,
    ];
    let _ = [
        defaulted::<Observation>,
        defaulted::<Estimate>,
        defaulted::<Imu>,
        defaulted::<Radar>,
    ];
    let _ = [defaulted::<Touchdown>];
    let _ = [
        written::<Written>,
        written::<ElevationInfo>,
        written::<Roughness>,
        written::<Spread>,
        written::<Summary>,
    ];
    let _ = [
        written::<Observation>,
        written::<Estimate>,
        written::<Imu>,
        written::<Radar>,
    ];
    let _ = [written::<DepthImage>, written::<HeightMap>];
    let _ = [
        stored::<Site>,
        stored::<World>,
        stored::<ElevationFile>,
        stored::<Scenario>,
        stored::<Command>,
    ];
    let _ = [
        stored::<State>,
        stored::<Outcome>,
        stored::<Touchdown>,
        stored::<EpisodeResult>,
    ];
    let _ = [typed::<Site>, typed::<Layer>, typed::<ControllerKind>];
    let _ = [
        ordered::<Outcome>,
        cloned::<Setup>,
        cloned::<Recording>,
        error::<Error>,
    ];
    let _: fn(lowgate_sim::terrain::Error) -> lowgate_sim::Result<()> =
        Err::<(), lowgate_sim::Error>;
    let _: lowgate_terrain::glam::DVec3 = DVec3::ZERO;
}

fn errors() {
    assert!(
        matches!(World::preset("cheese"), Err(Error::Invalid(message)) if message.contains("cheese"))
    );
    assert!(matches!(
        World::parse("scale = 'big'", "my.toml"),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(
        Scenario::parse("time_limit = -1", "my.toml"),
        Err(Error::Invalid(_))
    ));
    assert!(matches!("nowhere".parse::<Site>(), Err(Error::Invalid(_))));
    let Err(Error::File { path, cause }) = World::load("absent.toml") else {
        panic!("a missing file is a file error")
    };
    assert_eq!(
        (path.as_str(), cause.kind()),
        ("absent.toml", std::io::ErrorKind::NotFound)
    );
}

fn sites() -> Result<()> {
    assert_eq!([RADIUS, GM], [1_737_400.0, 4.902_778e12]);
    assert_eq!(Site::default(), "apollo11".parse()?);
    let site = Site::new(-9.0, 350.0)?;
    assert_eq!([site.latitude(), site.longitude()], <[f64; 2]>::from(site));
    assert_eq!(site.to_string(), "-9,-10");
    assert_eq!(
        site.axes(),
        DMat3::from_cols(site.east(), site.north(), site.up())
    );
    assert!(Site::beneath(site.up() * RADIUS).up().distance(site.up()) < 1e-12);
    let [east, north] = site.offset(site.direction(30.0, -40.0));
    assert!((east - 30.0).hypot(north + 40.0) < 1e-6);
    let (azimuth, elevation) = site.bearing(site.toward(100.0, 20.0));
    assert!((azimuth - 100.0).hypot(elevation - 20.0) < 1e-9);
    Ok(())
}

fn worlds(folder: &Path) -> Result<World> {
    for name in ["moon", "mare", "highland", "regolith", "crater-yard"] {
        let preset = World::preset(name)?;
        assert_eq!(World::parse(&preset.to_toml()?, name)?, preset);
    }
    assert_eq!(World::default(), World::preset("moon")?);
    let knobs = World::load(folder.join("worlds/knobs.toml"))?;
    let figures = [
        knobs.scale,
        knobs.roughness,
        knobs.distortion,
        knobs.crater_density,
        knobs.contrast,
    ];
    assert_eq!(
        (knobs.seed, figures, knobs.detail, knobs.dem.len()),
        (42, [2.0, 1.5, 0.5, 2.0, 1.4], true, 0)
    );

    let mut world = World::load(folder.join("worlds/placed.toml"))?;
    world.seed += 1;
    world.save(folder.join("saved.toml"))?;
    assert_eq!(World::load(folder.join("saved.toml"))?, world);
    world.seed -= 1;
    Ok(world)
}

fn queries(moon: &Moon) {
    assert_eq!((moon.world().seed, moon.measured_site()), (7, None));
    let site = Site::default();
    let grid: Grid = moon.grid(&site, [0.0, 0.0], 9, 2.0);
    assert_eq!(
        [
            grid.width,
            grid.height.len(),
            grid.mare.len(),
            grid.tone.len()
        ],
        [9, 81, 81, 81]
    );
    assert!((0.02..0.3).contains(&grid.albedo(40)));

    let height: f64 = moon.height(site.up(), 2.0);
    let surface: DVec3 = moon.surface(site.up(), 2.0);
    assert!(
        (height - grid.height[40]).abs() < 0.1 && (surface.length() - RADIUS - height).abs() < 1e-6
    );
    assert!(moon.normal(surface, 2.0).dot(site.up()) > 0.8);
    let range: Option<f64> = moon.cast_ray(surface + site.up() * 50.0, -site.up(), 100.0, 2.0);
    assert!((range.unwrap() - 50.0).abs() < 0.1);

    let dug: Crater = moon.crater_at(site.direction(30.0, 30.0), 43.0).unwrap();
    assert!(
        [dug.diameter, dug.age, dug.wear] == [44.0, 0.0, 0.0] && (dug.depth() - 6.0).abs() < 0.01
    );
    let craters: Vec<Crater> = moon.craters(surface, 100.0, 40.0);
    assert!(
        craters
            .iter()
            .any(|crater| crater.direction == dug.direction)
    );
    let rocks: Vec<Rock> = moon.rocks(surface, 50.0, 7.9..8.1);
    let &[
        Rock {
            id,
            direction,
            diameter,
            height,
            ..
        },
    ] = &rocks[..]
    else {
        panic!("one boulder was placed")
    };
    let _: u64 = id;
    assert!(
        direction.distance(site.direction(25.0, -25.0)) < 1e-9 && [diameter, height] == [8.0, 4.0]
    );
}

fn exports(moon: &Moon, folder: &Path) -> Result<()> {
    let mut export = Export::default();
    assert_eq!(
        (export.size, export.spacing, export.layer),
        (512, 2.0, Layer::Height)
    );
    export.site = Site::default();
    export.offset = [10.0, -5.0];
    export.size = 17_usize;
    export.spacing = 4.0;
    export.global = false;
    export.rocks = true;
    export.sun = [90.0, 20.0];
    export.max_error = Some(0.5);
    export.min_diameter = Some(4.0);
    for layer in [
        Layer::Normal,
        Layer::Albedo,
        Layer::Slope,
        Layer::Hillshade,
        Layer::Hazard,
        Layer::Height,
    ] {
        export.layer = layer.to_string().parse()?;
        let values: Vec<f32> = export.values(moon)?;
        assert_eq!(values.len(), 17 * 17 * layer.channels());
    }

    let progress: Progress = &|share| assert!((0.0..=1.0).contains(&share));
    for extension in ["npy", "tif", "png", "r16", "glb", "obj"] {
        let written: Written =
            export.write(moon, folder.join("api").with_extension(extension), progress)?;
        assert!(
            (written.width, written.height, written.spacing) == (17, 17, 4.0)
                && written.min < written.max
        );
        assert_eq!(written.max_error, written.count.and(Some(0.5)));
    }
    for layer in [Layer::Craters, Layer::Rocks] {
        export.layer = layer;
        assert!(export.write(moon, folder.join("api.csv"), progress)?.count > Some(0));
    }
    assert_eq!([MAX_SLOPE, MAX_RELIEF], [12.0, 0.61]);
    let six_degrees = hazard(1.0, |east: isize, _: isize| {
        east as f64 * 6_f64.to_radians().tan()
    });
    assert!((six_degrees - 0.5).abs() < 1e-9);
    Ok(())
}

fn statistics(moon: &Moon) -> Result<()> {
    let mut export = Export::default();
    export.size = 128;
    let roughness = Roughness::measure(&export.values(moon)?, export.size, export.spacing)?;
    let Roughness {
        bidirectional_slope,
        rms_height,
        hurst,
        breakover,
        absolute_slope,
        differential_slope,
        ..
    } = roughness;
    let spreads = [
        bidirectional_slope,
        rms_height,
        hurst,
        breakover,
        absolute_slope,
        differential_slope,
    ];
    let rows: [(&'static str, Spread); 6] = roughness.rows();
    for (
        Spread {
            median,
            lower_quartile,
            upper_quartile,
            ..
        },
        (_, row),
    ) in spreads.into_iter().zip(rows)
    {
        assert!([lower_quartile, median, upper_quartile].is_sorted() && row.median == median);
    }
    assert!(Roughness::REAL.hurst.to_string().starts_with("0.88"));
    Ok(())
}

fn elevation_models(folder: &Path) -> Result<()> {
    let mut file = ElevationFile::new(folder.join("png/ground.png"));
    let _: &PathBuf = &file.file;
    let mut world = World::default();
    world.dem.push(file.clone());
    assert!(
        Moon::new(world)?
            .measured_site()
            .unwrap()
            .up()
            .distance(Site::default().up())
            < 1e-9
    );

    std::fs::write(
        folder.join("bare.r16"),
        [0_u16, 65_535, 7, 0, 0, 0]
            .map(u16::to_le_bytes)
            .as_flattened(),
    )
    .unwrap();
    file.file = folder.join("bare.r16");
    file.spacing = Some(5.0);
    file.range = Some([100.0, 300.0]);
    file.center = Some(Site::new(10.0, 20.0)?);
    file.width = Some(3_u32);
    file.band = Some(1_u32);
    file.unit = Some(1.0);
    file.nodata = Some(7.0);
    let model = ElevationModel::open(&file)?;
    let ElevationInfo {
        format,
        projection,
        width,
        height,
        spacing,
        min,
        max,
        ..
    } = model.info().clone();
    assert!(format.contains("16") && projection.contains("orthographic"));
    assert_eq!(
        (width, height, spacing, min, max),
        (3, 2, 5.0, 100.0, 300.0)
    );
    let &ElevationInfo {
        center_lat,
        center_lon,
        missing,
        global,
        ..
    } = model.info();
    assert!((center_lat - 10.0).hypot(center_lon - 20.0) < 1e-9 && missing == 1_u64 && !global);
    assert_eq!(model.window([0, 0], [2, 1])?, [100.0_f32, 300.0]);
    assert!(
        model
            .direction(1.0, 0.5)
            .distance(Site::new(10.0, 20.0)?.up())
            < 1e-12
    );
    Ok(())
}

fn scenarios(folder: &Path) -> Result<Setup> {
    let mut scenario = Scenario::load(folder.join("scenarios/lander.toml").to_str().unwrap())?;
    assert!(scenario.title == "Short drop" && scenario.description.contains("noisy radar"));
    assert_eq!(
        (scenario.site, scenario.time_limit, scenario.avoid_hazards),
        (None, 20.0, true)
    );
    assert!(scenario.vehicle.ends_with("lander.toml") && Scenario::default().vehicle == "apollo");
    scenario.title = "Through the library".into();
    let setup = Setup::new(scenario.clone(), World::default())?;
    let moon: &Arc<Moon> = setup.moon();
    assert_eq!(
        (setup.scenario(), setup.site(), moon.world().seed),
        (&scenario, Site::default(), 1)
    );
    Ok(setup)
}

fn observations() -> Result<()> {
    let sensors =
        "base = 'hover'\nsensors = { lidar.size = 4, depth.size = 3, height_map.size = 2 }";
    let mut simulation = Simulation::new(
        &Setup::new(Scenario::parse(sensors, "mine")?, World::default())?,
        1,
    );
    let first: Observation = simulation.observation().clone();
    let _: (DQuat, DVec3) = (first.attitude.unwrap(), first.fix.unwrap());
    let mut command = Command::fly(0.3, DVec3::X);
    command.scan = true;
    simulation.step(&command)?;

    let seen = simulation.observation().clone();
    let truth: State = *simulation.state();
    assert_eq!((seen.time, truth.time(), truth.tick), (STEP, 2.0 * TICK, 2));
    let Estimate {
        position,
        velocity,
        attitude,
        rate,
        altitude,
        ..
    } = seen.estimate;
    assert!(position.distance(truth.position) < 5.0 && velocity.distance(truth.velocity) < 1.0);
    assert!(attitude.angle_between(truth.attitude) < 0.01 && rate.distance(truth.rate) < 0.01);
    assert!((altitude - truth.altitude).abs() < 1.0);
    let Imu {
        acceleration: Some(acceleration),
        rate: Some(turning),
        ..
    } = seen.imu
    else {
        panic!("no IMU reading")
    };
    assert!(acceleration.z > 1.0 && turning.length() < 0.1);
    let Radar {
        altitude: Some(above),
        velocity: Some(over),
        ..
    } = seen.radar
    else {
        panic!("no radar reading")
    };
    assert!((above - truth.altitude).abs() < 1.0 && over.length() < 2.0);
    let DepthImage { size, depths, .. } = seen.depth.unwrap();
    assert_eq!((size, depths.len(), seen.lidar.unwrap().len()), (3, 9, 16));
    let HeightMap {
        size,
        spacing,
        heights,
        ..
    } = seen.height_map.unwrap();
    assert!(size == 2 && spacing == 14.4 && heights.iter().all(|&height: &f32| height < 0.0));
    assert_eq!(
        (seen.contacts, seen.probe, seen.odometry),
        ([false; 4], false, None)
    );
    assert!(seen.propellant == truth.propellant && (seen.mass / truth.mass - 1.0).abs() < 0.02);
    assert!(
        (seen.target_radius - RADIUS).abs() < 20_000.0
            && truth.throttle > 0.2
            && truth.thrusters.x > 0.0
    );
    assert_eq!(
        (truth.contacts, truth.probe, truth.stroke),
        ([false; 4], false, [0.0; 4])
    );
    assert_eq!((truth.wheel_speeds, truth.steering), ([0.0; 4], 0.0));

    let Command {
        throttle,
        torque,
        drive,
        steer,
        brake,
        scan,
        ..
    } = Command::drive(0.5, -1.0, 0.25);
    assert_eq!(
        (throttle, torque, drive, steer, brake, scan),
        (0.0, DVec3::ZERO, 0.5, -1.0, 0.25, false)
    );
    Ok(())
}

/// It gives both of the methods that the trait had.
struct Falling;

impl Controller for Falling {
    fn command(&mut self, _: &Observation, _: &State) -> lowgate_sim::Result<Command> {
        Ok(Command::default())
    }

    fn aim(&self) -> Option<DVec3> {
        Some(DVec3::ZERO)
    }
}

fn controllers(setup: &Setup) -> Result<()> {
    let mut simulation = Simulation::new(setup, 3);
    assert!(
        simulation.result().is_none()
            && simulation.seed() == 3
            && simulation.setup().site() == setup.site()
    );
    let mut autopilot = Autopilot::new(setup);
    autopilot.redesignate(DVec3::ZERO);
    let result: EpisodeResult = simulation.run(&mut autopilot)?;
    let EpisodeResult {
        seed,
        outcome,
        reason,
        ticks,
        state_hash,
        ..
    } = result.clone();
    assert_eq!(
        (seed, outcome, ticks, state_hash),
        (
            3,
            Outcome::Landed,
            simulation.state().tick,
            simulation.state_hash()
        )
    );
    assert!(outcome.is_success() && outcome.to_string() == "landed" && !reason.is_empty());
    let EpisodeResult {
        miss_distance,
        aim_error,
        place,
        fuel_used,
        delta_v,
        touchdown,
        ..
    } = result;
    assert!(
        aim_error == Some(miss_distance)
            && place[0].hypot(place[1]) < 200.0
            && fuel_used > 0.0
            && delta_v > 0.0
    );
    let Touchdown {
        sink_speed,
        lateral_speed,
        tilt,
        rate,
        ..
    } = touchdown.unwrap();
    assert!(
        [sink_speed, lateral_speed, tilt, rate]
            .iter()
            .all(|figure| (0.0..3.0).contains(figure))
    );
    assert!([Outcome::Hovered, Outcome::Arrived].map(Outcome::is_success) == [true; 2]);
    let near_misses = [Outcome::Missed, Outcome::UnsafeGround, Outcome::HardLanding];
    let failures = [
        near_misses,
        [Outcome::Timeout, Outcome::TippedOver, Outcome::Crashed],
    ]
    .concat();
    assert!(failures.is_sorted() && !failures.into_iter().any(Outcome::is_success));

    simulation.reset(3);
    let fallen = simulation.run(&mut Falling)?;
    simulation.reset(3);
    let mut idle: Box<dyn Controller> =
        ControllerKind::None.start(setup, 3, Duration::from_secs(5))?;
    assert_eq!(simulation.run(&mut *idle)?.state_hash, fallen.state_hash);
    assert_eq!(
        "autopilot".parse::<ControllerKind>()?,
        ControllerKind::Autopilot
    );
    let outside = ControllerKind::Exec(vec!["python3".into(), "my pilot.py".into()]);
    assert_eq!(outside.to_string().parse::<ControllerKind>()?, outside);
    Ok(())
}

fn recordings(setup: &Setup, folder: &Path) -> Result<()> {
    let mut simulation = Simulation::new(setup, 2);
    let mut recording = Recording::begin(&simulation);
    let watch = |command: &Command, after: &Simulation| recording.push(command, after);
    let result = simulation.run_watched(&mut Falling, watch)?;
    recording.save(folder.join("api.jsonl"))?;

    let loaded = Recording::load(folder.join("api.jsonl"))?;
    loaded.write_csv(folder.join("api-telemetry.csv"))?;
    assert_eq!(
        (
            loaded.seed(),
            loaded.verify()?,
            loaded.is_from_another_release()
        ),
        (2, None, false)
    );
    assert_eq!(
        loaded.result().map(|result| result.ticks),
        Some(result.ticks)
    );
    assert_eq!(
        [loaded.states().last().unwrap(), loaded.state(usize::MAX)],
        [simulation.state(); 2]
    );
    assert_eq!(loaded.setup()?.scenario(), setup.scenario());
    Ok(())
}

fn campaigns(setup: &Setup, folder: &Path) -> Result<()> {
    let mut campaign = Campaign::new(2);
    campaign.first_seed = 5;
    campaign.folder = Some(folder.join("api-campaign"));
    campaign.controller = "mine".into();
    campaign.replay = "fly {seed}".into();
    let summary = campaign.run(
        setup,
        |_seed: u64| Ok(Box::new(Autopilot::new(setup))),
        |_done: usize| (),
    )?;
    let Summary {
        episodes,
        successes,
        interval,
        error,
        results,
        ..
    } = summary;
    assert_eq!(
        (episodes, successes, error, results[0].seed),
        (2, 2, None, 5)
    );
    assert_eq!(Summary::new(results).interval, interval);

    campaign.episodes = 3;
    let fail = |_: &mut Simulation| Err(Error::Invalid("out of coffee".into()));
    let stopped = campaign.run_with(setup, fail, |_done: usize| ())?;
    assert!(stopped.episodes == 2 && stopped.error.unwrap().contains("out of coffee"));
    assert!(
        std::fs::read_to_string(folder.join("api-campaign/report.html"))
            .unwrap()
            .contains("fly 5")
    );
    Ok(())
}
