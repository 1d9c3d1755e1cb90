package scenario

// The worked cases check these steps by themselves.
var Grow, RunTime, YearsToLimit = compound, travelSeconds, yearsToLimit
