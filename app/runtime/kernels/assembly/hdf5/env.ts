// What HDF5 provides. The name of this file is that of the module which the imports come from.
export declare function malloc(bytes: usize): usize;
export declare function free(address: usize): void;
