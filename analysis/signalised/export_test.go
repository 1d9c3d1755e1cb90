package signalised

// The worked cases check these steps by themselves.
var Combine, Perform = combine, Saturation.perform
