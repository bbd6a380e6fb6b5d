package lowrank

// schedule chooses the over-relaxation omega = 2/(1 + damping/(damping + age)).
//
// With age the number of sweeps, omega approaches 2 at the rate that Nesterov's
// momentum approaches 1, and needs no estimate of the condition number. That
// suits most problems, and grids above all. But where many rows pull the same
// way, as in a nearly complete graph, a large omega makes the slow modes turn
// instead of shrink. So now and then a round probes a smaller one, and keeps it
// if the objective then rises faster.
type schedule struct {
	pace     float64 // age per sweep
	probing  bool
	rounds   int // since the last probe
	lastGain float64
}

const (
	damping     = 4 // on sparse and dense Max-Cut problems, 4 to 6 need the fewest sweeps
	probeFactor = 4
	probeEvery  = 4     // rounds, which about double the number of sweeps
	firstProbe  = 150   // sweeps
	leastGain   = 1e-14 // below this, rounding decides the comparison
)

func (c *schedule) omega(sweeps int) float64 {
	return 2 / (1 + damping/(damping+c.pace*float64(sweeps)))
}

// endRound takes the relative rise of the objective in the round.
func (c *schedule) endRound(sweeps int, gain float64) {
	c.rounds++
	switch {
	case c.probing && gain <= c.lastGain:
		c.probing, c.rounds, c.pace = false, 0, probeFactor*c.pace
		if gain < c.lastGain/3 {
			c.pace = min(1, 2*c.pace)
		}
	case c.pace*float64(sweeps) < damping || !(gain > leastGain):
		c.probing = false
	case c.probing || c.rounds >= probeEvery && sweeps >= firstProbe:
		c.probing, c.pace = true, c.pace/probeFactor
	}
	c.lastGain = gain
}
