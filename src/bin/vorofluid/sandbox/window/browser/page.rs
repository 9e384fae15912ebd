//! What `web/page.js` does for the sandbox. Each function is described there.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    pub fn canvas() -> web_sys::HtmlCanvasElement;
    #[wasm_bindgen(js_name = userAgent)]
    pub fn user_agent() -> String;
    pub fn parameter(name: &str) -> Option<String>;
    #[wasm_bindgen(js_name = nextFrame)]
    pub async fn next_frame();
    #[wasm_bindgen(js_name = takeContextLoss)]
    pub fn take_context_loss() -> bool;

    pub fn show(title: &str, builtin: Option<&str>, is_edited: bool, notice: &str);
    pub fn fail(cause: &str);
    #[wasm_bindgen(js_name = failGraphics)]
    pub fn fail_graphics(cause: &str, may_reload: bool);

    #[wasm_bindgen(js_name = pickFile)]
    pub fn pick_file();
    #[wasm_bindgen(js_name = takeFile)]
    pub fn take_file() -> Option<File>;
    pub fn download(name: &str, bytes: &[u8]);

    pub type File;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &File) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn bytes(this: &File) -> Vec<u8>;
    #[wasm_bindgen(method, getter)]
    pub fn problem(this: &File) -> Option<String>;
}
