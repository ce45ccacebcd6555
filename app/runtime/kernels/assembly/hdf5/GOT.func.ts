// Emscripten's loader gives a pointer to each exported function under this module's name.
export declare let unpackLzf: u32;
