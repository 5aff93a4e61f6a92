/** Raised by every change that alters a result or a default. Stored runs are reused only within it. */
export const ENGINE_VERSION = 3;
