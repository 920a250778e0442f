//! The library's plugins, added singly.

use bevy::prelude::*;
use lowgate::moon::{
    DebugView, Detail, MoonCamera, MoonDebugViewsPlugin, MoonShadingPlugin, MoonStreamingPlugin,
    Scenery,
};

/// An app that has run one frame with one camera.
fn app_with<Marker>(plugins: impl bevy::app::Plugins<Marker>) -> (App, Entity) {
    let mut app = App::new();
    app.add_plugins(crate::offscreen::plugins(false));
    app.add_plugins(plugins);
    app.finish();
    app.cleanup();
    let camera = app.world_mut().spawn(MoonCamera).id();
    app.update();
    (app, camera)
}

/// Whether the camera is shaded, has its ground streamed, and has a debug view.
fn services((mut app, camera): (App, Entity)) -> [bool; 3] {
    let world = app.world_mut();
    let has_sky = world.query::<&Scenery>().iter(world).count() > 0;
    let camera = world.entity(camera);
    [
        has_sky,
        camera.contains::<Detail>(),
        camera.contains::<DebugView>(),
    ]
}

#[test]
fn each_plugin_works_alone_and_all_work_in_any_order() {
    assert_eq!(services(app_with(MoonShadingPlugin)), [true, false, false]);
    assert_eq!(services(app_with(MoonStreamingPlugin)), [true, true, false]);
    assert_eq!(
        services(app_with(MoonDebugViewsPlugin)),
        [true, false, true]
    );
    let backwards = (MoonDebugViewsPlugin, MoonStreamingPlugin, MoonShadingPlugin);
    assert_eq!(services(app_with(backwards)), [true; 3]);
}
