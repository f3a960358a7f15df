//! The library's playground, as a WebAssembly module. The page writes a request into a buffer
//! that this module owns, so no pointer is followed here: `unsafe` only names imports and exports.

use std::cell::RefCell;

use quorem::playground::Playground;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn send(json: *const u8, length: usize);
    safe fn seconds() -> f64;
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::new(Playground::new(|json| send(json.as_ptr(), json.len()), || seconds()));
}

/// Where the page is to write a request of this length.
#[unsafe(no_mangle)]
extern "C" fn request_buffer(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn handle_request() {
    REQUEST
        .with_borrow(|request| PLAYGROUND.with_borrow_mut(|playground| playground.handle(request)));
}
