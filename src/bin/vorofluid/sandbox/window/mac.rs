//! What a Mac needs. Elsewhere these do nothing.

use winit::event_loop::{ActiveEventLoop, EventLoopBuilder};

/// winit's default menu takes Cmd+Q and ends the process at once. With no menu, the key reaches the
/// window, which can ask about unsaved work.
pub fn drop_default_menu<T>(_builder: &mut EventLoopBuilder<T>) {
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(_builder, false);
}

/// Does what that menu's Cmd+H did.
pub fn hide_application(_events: &ActiveEventLoop) {
    #[cfg(target_os = "macos")]
    winit::platform::macos::ActiveEventLoopExtMacOS::hide_application(_events);
}
