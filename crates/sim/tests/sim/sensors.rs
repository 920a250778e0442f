use crate::{hold, on_bare_ground};
use lowgate_sim::glam::DVec3;
use lowgate_sim::{Command, Observation, State};

fn readings(settings: &str, steps: usize) -> Vec<(Observation, State)> {
    let mut simulation = on_bare_ground(
        &format!("start = {{ height = 3000.0, sink = 5.0 }}\n{settings}"),
        "",
    );
    let step = |_| {
        simulation.step(&Command::fly(0.5, DVec3::ZERO)).unwrap();
        (simulation.observation().clone(), *simulation.state())
    };
    (0..steps).map(step).collect()
}

#[test]
fn noise_bias_dropout_and_delay_are_as_set() {
    let errors = |settings: &str| -> Vec<f64> {
        readings(&format!("sensors.radar_altitude = {{ {settings} }}"), 3000)
            .iter()
            .filter_map(|(seen, truth)| Some(seen.radar.altitude? - truth.altitude))
            .collect()
    };
    let noisy = errors("noise = 2.0, bias = 0.0, dropout = 0.25");
    assert!((2150..2350).contains(&noisy.len()));
    assert!(
        ((noisy.iter().map(|error| error * error).sum::<f64>() / noisy.len() as f64).sqrt() - 2.0)
            .abs()
            < 0.1
    );
    let biased = errors("noise = 0.0, bias = 5.0");
    assert!(biased[0].abs() > 0.01 && biased.iter().all(|error| (error - biased[0]).abs() < 1e-6));
    let late = readings(
        "sensors.radar_altitude = { noise = 0.0, bias = 0.0, delay = 0.2 }",
        50,
    );
    assert!(
        late[5].0.radar.altitude.is_none()
            && (late[40].0.radar.altitude.unwrap() - late[30].1.altitude).abs() < 1e-6
    );
}

#[test]
fn the_accelerometer_feels_thrust_and_not_gravity() {
    let (seen, truth) = readings("", 200).pop().unwrap();
    assert!(
        seen.imu
            .acceleration
            .unwrap()
            .distance(DVec3::Z * 0.5 * 46_700.0 / truth.mass)
            < 0.03
    );
}

#[test]
fn faults_strike_when_they_are_due() {
    let log = readings(
        "fault = [{ kind = 'radar_loss', time = 1.0, duration = 1.0 }, { kind = 'thrust_loss', time = 3.0, amount = 0.4 }, { kind = 'stuck_thruster', time = 5.0, axis = 'yaw', amount = -0.5 }]",
        300,
    );
    assert_eq!(
        [25, 75, 125].map(|step| log[step].0.radar.altitude.is_some()),
        [true, false, true]
    );
    assert!((log[140].1.throttle - 0.5).abs() < 0.01 && (log[240].1.throttle - 0.3).abs() < 0.01);
    assert!(log[240].1.rate == DVec3::ZERO && log[299].1.rate.z < -0.03);
}

/// The site is on a corner of every cube-sphere cell, so the radar's beam runs down a grid line.
#[test]
fn every_imaging_sensor_and_the_radar_see_a_boulder() {
    let sensors = "[sensors]\nradar_altitude = { noise = 0.0, bias = 0.0 }\nlidar = { size = 41, span = 20.0, noise = 0.0 }\ndepth = { size = 21, pitch = -90.0, noise = 0.0 }\nheight_map = { size = 41, span = 20.5, noise = 0.0 }";
    let mut simulation = on_bare_ground(
        &format!("site = [0.0, 0.0]\nstart = {{ height = 30.0, heading = 90.0 }}\n{sensors}"),
        "boulder = [{ diameter = 3.0, height = 2.0 }, { offset = [6.0, 4.0], diameter = 2.0, height = 1.0 }]",
    );
    assert!(simulation.observation().lidar.is_none());
    let mut command = Command::default();
    command.scan = true;
    hold(&mut simulation, command, 0.02);
    let (seen, height) = (simulation.observation(), simulation.state().position.z);
    assert!((28.0..29.0).contains(&seen.radar.altitude.unwrap()));
    let tops: Vec<_> = seen
        .lidar
        .as_ref()
        .unwrap()
        .iter()
        .map(|point| point.z + height)
        .collect();
    assert!(
        tops.len() == 41 * 41
            && tops[0].abs() < 0.01
            && (1.5..=2.0).contains(&tops.iter().fold(0.0, |a, b| b.max(a)))
    );
    let (depths, map) = (
        &seen.depth.as_ref().unwrap().depths,
        seen.height_map.as_ref().unwrap(),
    );
    assert!((f64::from(depths[0]) - height).abs() < 0.02 && depths[220] < depths[0] - 1.0);
    assert!(
        map.heights[12 * 41 + 32] > map.heights[28 * 41 + 32] + 0.5,
        "the second boulder is to the north-east"
    );
}
