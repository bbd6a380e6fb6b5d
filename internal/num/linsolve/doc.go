// Package linsolve is the exact linear algebra of the searches.
//
// A System solves sparse rational equations without the growth of numbers that
// elimination in fractions suffers. It eliminates modulo a prime and lifts the
// solution p-adically, as Dixon does:
//
//	system := linsolve.New(unknowns)
//	for _, equation := range equations {
//		if system.Add(equation) == linsolve.Contradictory { … }
//	}
//	x := system.Complete(guess)
//
// Dependencies writes rows as combinations of others in the same way.
// Their ranks are those modulo the prime, so they are too low about once in 2^61 times.
// Every solution is checked on the rows that were found independent.
//
// Rank and Solve are for small systems whose rank must be certain, because a user is told of it.
// A Span gives the remainders of polynomials modulo others.
package linsolve
