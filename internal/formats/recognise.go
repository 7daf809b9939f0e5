package formats

import "strings"

func (s *source) recognise() (format, error) {
	name := s.opts.Format
	if name == "" {
		name = strings.TrimPrefix(s.Ext, ".")
	}
	f, ok := formatNamed(name)
	if !ok {
		f = formats[0]
	}
	return f, nil
}
