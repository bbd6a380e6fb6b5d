package check

import (
	"github.com/conecert/conecert/certificates"
)

func init() { register(readEigenvalueSum, nil) }

func readEigenvalueSum(r *Request, certified *certificates.EigenvalueSum) (*certificates.EigenvalueSum, error) {
	matrix, err := readMatrix(r, MatrixRepairs{Symmetrize: certified.Problem.Matrix.Symmetrized})
	if err != nil {
		return nil, err
	}
	given := &certificates.EigenvalueSum{Problem: certified.Problem}
	given.Problem.Matrix = *matrix
	return given, nil
}
