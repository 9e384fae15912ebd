//! Another program on the display, for what xdotool does not speak: drag and drop by the XDND
//! protocol, and the clipboard.

use crate::display::{VirtualDisplay, wait_for};
use std::path::Path;
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{self, AtomEnum, ConnectionExt, EventMask};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

const XDND_VERSION: u32 = 5;

pub struct OtherProgram {
    connection: RustConnection,
    window: u32,
}

impl OtherProgram {
    pub fn new(display: &VirtualDisplay) -> Self {
        let (connection, screen) = x11rb::connect(Some(&display.name)).unwrap();
        let (window, root) =
            (connection.generate_id().unwrap(), connection.setup().roots[screen].root);
        let class = xproto::WindowClass::INPUT_ONLY;
        connection
            .create_window(0, window, root, 0, 0, 1, 1, 0, class, 0, &Default::default())
            .unwrap();
        Self { connection, window }
    }

    fn atom(&self, name: &str) -> u32 {
        self.connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn wait_for_event<T>(&self, what: &str, pick: impl Fn(Event) -> Option<T>) -> T {
        self.connection.flush().unwrap();
        wait_for(what, || pick(self.connection.poll_for_event().unwrap()?))
    }

    /// Announces that it has something in this selection.
    pub fn own(&self, selection: &str) {
        let request =
            self.connection.set_selection_owner(self.window, self.atom(selection), CURRENT_TIME);
        request.unwrap().check().unwrap();
    }

    /// Waits to be asked for a selection that it owns, and answers with `text`.
    pub fn hand_over(&self, text: &str) {
        let request = self.wait_for_event("a request for the selection", |event| match event {
            Event::SelectionRequest(request) => Some(request),
            _ => None,
        });
        let xproto::SelectionRequestEvent { requestor, selection, property, time, target, .. } =
            request;
        let mode = xproto::PropMode::REPLACE;
        self.connection
            .change_property8(mode, requestor, property, target, text.as_bytes())
            .unwrap();
        let answer = xproto::SelectionNotifyEvent {
            response_type: xproto::SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        self.connection
            .send_event(false, requestor, EventMask::NO_EVENT, answer)
            .unwrap()
            .check()
            .unwrap();
    }

    /// Waits until it has lost the clipboard, and returns the text that is there now.
    pub fn paste(&self) -> String {
        self.wait_for_event("a copy", |event| {
            matches!(event, Event::SelectionClear(_)).then_some(())
        });
        let [clipboard, text] = ["CLIPBOARD", "UTF8_STRING"].map(|name| self.atom(name));
        self.connection
            .convert_selection(self.window, clipboard, text, text, CURRENT_TIME)
            .unwrap();
        self.wait_for_event("the text", |event| {
            matches!(event, Event::SelectionNotify(_)).then_some(())
        });
        let property =
            self.connection.get_property(true, self.window, text, AtomEnum::ANY, 0, 1024);
        String::from_utf8(property.unwrap().reply().unwrap().value).unwrap()
    }

    pub fn drop_file(&self, window: &str, path: &Path) {
        let (source, target) = (self.window, window.parse().unwrap());
        let tell = |name, data: [u32; 5]| {
            let message = xproto::ClientMessageEvent::new(32, target, self.atom(name), data);
            self.connection
                .send_event(false, target, EventMask::NO_EVENT, message)
                .unwrap()
                .check()
                .unwrap();
        };
        self.own("XdndSelection");
        tell("XdndEnter", [source, XDND_VERSION << 24, self.atom("text/uri-list"), 0, 0]);
        tell("XdndPosition", [source, 0, 100 << 16 | 100, 0, self.atom("XdndActionCopy")]);
        self.hand_over(&format!("file://{}\r\n", path.display()).replace(' ', "%20"));
        tell("XdndDrop", [source, 0, 0, 0, 0]);
        // The window sends its reply to the source window, so that must exist until then.
        self.wait_for_event("the drop to finish", |event| match event {
            Event::ClientMessage(it) => (it.type_ == self.atom("XdndFinished")).then_some(()),
            _ => None,
        });
    }
}
