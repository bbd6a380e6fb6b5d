package check

import "github.com/conecert/conecert/certificates"

// Reread returns the body that --problem makes of the request's files, with the options of the certified one.
// It returns nil for a kind that is not about a file.
func (r *Request) Reread(certified certificates.Body) (certificates.Body, error) {
	read := kinds[certified.Kind()].read
	if read == nil {
		return nil, nil
	}
	return read(r, certified)
}
