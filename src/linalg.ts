// An entry is loaded whole by whoever imports it. Behind this one, packages that use the public names of linalg load
// only what they need, and not the libraries of its converters.
export * from "@kantor/linalg/public";
