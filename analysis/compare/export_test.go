package compare

// The worked cases check these steps by themselves.
var Pairs = pairsAt
