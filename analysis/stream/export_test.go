package stream

// The worked cases check these steps by themselves.
var Merge = merge
