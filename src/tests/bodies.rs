//! Rapier's bodies on the library's colliders, in an app with no renderer.

use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use lowgate::moon::{Follows, Ground, MoonBody, MoonCollidersPlugin, PhysicsFrame, Placed};
use lowgate_terrain::{Moon, Site};

const STEPS_PER_SECOND: usize = 60;
const BALL_RADIUS: f32 = 0.5;

struct Playground {
    app: App,
    frame: PhysicsFrame,
}

impl Playground {
    fn new(world: &str) -> Self {
        let world = lowgate_terrain::World::parse(world, "test").unwrap();
        let ground = Ground::new(Moon::new(world).unwrap());
        let frame = PhysicsFrame::at(ground.above(&Site::default(), 0.0));
        let timestep = TimestepMode::Fixed {
            dt: 1.0 / STEPS_PER_SECOND as f32,
            substeps: 1,
        };
        let mut app = App::new();
        app.insert_resource(ground)
            .insert_resource(frame)
            .insert_resource(timestep)
            .add_plugins((
                MinimalPlugins,
                TransformPlugin,
                MoonCollidersPlugin::default(),
            ))
            .add_plugins(RapierPhysicsPlugin::<NoUserData>::default());
        Self { app, frame }
    }

    fn ground(&self) -> &Ground {
        self.app.world().resource()
    }

    /// Drops a ball from `height` above a place that is `east` metres from the frame's origin.
    /// Gives the body, and an entity that follows it.
    fn drop_ball(&mut self, east: f64, height: f64, angular_damping: f32) -> [Entity; 2] {
        let site = Site::beneath(Site::default().direction(east, 0.0));
        let start = self
            .frame
            .point_from_moon(self.ground().above(&site, height));
        let damping = Damping {
            angular_damping,
            ..default()
        };
        let ball = (MoonBody, RigidBody::Dynamic, Collider::ball(BALL_RADIUS));
        let world = self.app.world_mut();
        let body = world
            .spawn((ball, damping, Transform::from_translation(start)))
            .id();
        [body, world.spawn(Follows(body)).id()]
    }

    /// Where the follower is after so many seconds more.
    fn after(&mut self, seconds: usize, follower: Entity) -> DVec3 {
        for _ in 0..seconds * STEPS_PER_SECOND {
            self.app.update();
        }
        self.app.world().get::<Placed>(follower).unwrap().0
    }

    fn count<T: Component>(&mut self) -> usize {
        let world = self.app.world_mut();
        world.query::<&T>().iter(world).count()
    }
}

#[test]
fn a_ball_falls_as_on_the_moon_and_rests_on_the_ground_even_far_from_the_frames_origin() {
    for east in [0.0, 7000.0] {
        let mut playground = Playground::new("preset = 'regolith'\nrocks.enabled = false");
        let [_, ball] = playground.drop_ball(east, 50.0, 100.0);
        let falling = playground.after(4, ball);
        let fallen = 50.0 - playground.ground().gap(falling, 0.0);
        assert!((fallen - 13.0).abs() < 0.3, "{fallen}");

        let resting = playground.after(16, ball);
        let height = playground.ground().gap(resting, 0.0);
        assert!((height - f64::from(BALL_RADIUS)).abs() < 0.1, "{height}");
        assert!(playground.after(1, ball).distance(resting) < 0.05);
    }
}

#[test]
fn a_ball_rolls_into_a_crater_on_ground_that_follows_it_and_goes_with_it() {
    let crater = "preset = 'regolith'\nrocks.enabled = false\ncrater = [{ radius = 40.0 }]";
    let mut playground = Playground::new(crater);
    let [body, ball] = playground.drop_ball(35.0, 1.0, 0.3);
    let start = playground.after(1, ball);
    let end = playground.after(40, ball);
    assert!(start.length() - end.length() > 5.0);
    assert!(playground.frame.point_from_moon(end).xz().length() < 20.0);
    assert!((0.3..1.0).contains(&playground.ground().gap(end, 0.0)));
    assert!(playground.count::<Collider>() <= 17);

    playground.app.world_mut().despawn(body);
    playground.app.update();
    assert_eq!(playground.count::<Collider>(), 0);
    assert_eq!(playground.count::<Follows>(), 0);
}

#[test]
fn a_ball_that_is_dropped_on_a_boulder_lands_on_top_of_it() {
    let boulder = "preset = 'regolith'\nboulder = [{ diameter = 8.0 }]";
    let mut playground = Playground::new(boulder);
    let [_, ball] = playground.drop_ball(0.0, 7.0, 100.0);
    let resting = playground.after(4, ball);
    assert!(playground.ground().gap(resting, 0.0) > 2.0);
}
