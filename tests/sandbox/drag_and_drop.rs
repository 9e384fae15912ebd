//! A file manager's half of drag and drop, by the XDND protocol, which xdotool does not speak.

use crate::display::{VirtualDisplay, wait_for};
use std::path::Path;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{self, ConnectionExt, EventMask};
use x11rb::wrapper::ConnectionExt as _;

const VERSION: u32 = 5;

pub fn drop_file(display: &VirtualDisplay, window: &str, path: &Path) {
    let (connection, screen) = x11rb::connect(Some(&display.name)).unwrap();
    let (target, source) = (window.parse().unwrap(), connection.generate_id().unwrap());
    let (root, class) = (connection.setup().roots[screen].root, xproto::WindowClass::INPUT_ONLY);
    connection
        .create_window(0, source, root, 0, 0, 1, 1, 0, class, 0, &Default::default())
        .unwrap();
    let atom =
        |name: &str| connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let tell = |name, data: [u32; 5]| {
        let message = xproto::ClientMessageEvent::new(32, target, atom(name), data);
        connection
            .send_event(false, target, EventMask::NO_EVENT, message)
            .unwrap()
            .check()
            .unwrap();
    };
    connection.set_selection_owner(source, atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
    tell("XdndEnter", [source, VERSION << 24, atom("text/uri-list"), 0, 0]);
    tell("XdndPosition", [source, 0, 100 << 16 | 100, 0, atom("XdndActionCopy")]);

    let request =
        wait_for("a request for the file", || match connection.poll_for_event().unwrap()? {
            Event::SelectionRequest(request) => Some(request),
            _ => None,
        });
    let xproto::SelectionRequestEvent {
        requestor, selection, property, time, target: kind, ..
    } = request;
    let list = format!("file://{}\r\n", path.display()).replace(' ', "%20");
    connection
        .change_property8(xproto::PropMode::REPLACE, requestor, property, kind, list.as_bytes())
        .unwrap();
    let answer = xproto::SelectionNotifyEvent {
        response_type: xproto::SELECTION_NOTIFY_EVENT,
        sequence: 0,
        time,
        requestor,
        selection,
        target: kind,
        property,
    };
    connection.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap();
    tell("XdndDrop", [source, 0, 0, 0, 0]);
    // The window sends its reply to the source window, so that must exist until then.
    wait_for("the drop to finish", || match connection.poll_for_event().unwrap()? {
        Event::ClientMessage(message) => (message.type_ == atom("XdndFinished")).then_some(()),
        _ => None,
    });
}
