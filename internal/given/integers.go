package given

// Places are the decimal places of costs and of amounts, where a network is held in integers.
type Places struct{ Cost, Amount int }
