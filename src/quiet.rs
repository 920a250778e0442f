//! Keeps the system's libraries from printing "error" about things that Lowgate does well without.

/// Mesa's device-selection layer looks for a Wayland compositor, and where there can be none, libwayland
/// complains on standard error. The layer only reorders the adapters, so it is then turned off.
///
/// This must be called before any thread is started.
#[expect(
    unsafe_code,
    reason = "the environment is the only way to reach a Vulkan layer"
)]
pub fn skip_the_search_for_wayland() {
    use std::env::var_os;
    let has_runtime_folder =
        var_os("XDG_RUNTIME_DIR").is_some_and(|folder| std::path::Path::new(&folder).is_absolute());
    let user_selects_a_device = ["MESA_VK_DEVICE_SELECT", "DRI_PRIME"]
        .into_iter()
        .any(|name| var_os(name).is_some());
    if cfg!(target_os = "linux") && !has_runtime_folder && !user_selects_a_device {
        // SAFETY: there is no other thread yet to read the environment meanwhile.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}

/// With no sound card, ALSA lists each thing that it tried as an error. This swallows what it says on
/// the calling thread, which is the one that opens the device.
pub fn hush_the_search_for_a_sound_card() {
    #[cfg(target_os = "linux")]
    drop(alsa::Output::local_error_handler());
}
