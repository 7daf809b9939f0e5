// Package input defines the error for anything the user can mend: a bad file,
// constraint or flag. The commands exit 2 on it.
package input

import "fmt"

// Error says where the mistake is and what it is.
type Error struct {
	// Place is "file:line:column", as much of it as is known, or a flag. It
	// may be empty when the mistake belongs to the instance as a whole.
	Place string
	Cause string
}

func (e *Error) Error() string {
	if e.Place == "" {
		return e.Cause
	}
	return e.Place + ": " + e.Cause
}

// Errorf returns an *Error at place.
func Errorf(place, format string, args ...any) error {
	return &Error{Place: place, Cause: fmt.Sprintf(format, args...)}
}

// Line is a piece of the user's text, such as one constraint, with its origin.
type Line struct {
	Text  string
	Place string
}
