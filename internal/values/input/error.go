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
	Text string
	// Place is a flag or a file. Row and Column, from 1, narrow it where they are not 0.
	// They are numbers because a file may hold a million lines, and few are ever named.
	Place       string
	Row, Column int32
}

// Where returns the line's origin as the Place of an Error.
func (l Line) Where() string {
	switch {
	case l.Row == 0:
		return l.Place
	case l.Column == 0:
		return fmt.Sprintf("%s:%d", l.Place, l.Row)
	}
	return fmt.Sprintf("%s:%d:%d", l.Place, l.Row, l.Column)
}
