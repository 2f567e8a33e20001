package reports

// WriteJSON spares tests the figures.
var WriteJSON = (*Report).writeJSON
