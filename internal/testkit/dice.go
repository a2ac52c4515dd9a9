package testkit

import "math/rand/v2"

// dice make the choices of a generator. A seed and a project's number decide them all.
type dice struct{ random *rand.Rand }

func newDice(seed, number int) dice {
	return dice{rand.New(rand.NewPCG(uint64(seed), uint64(number)))}
}

func (d dice) below(limit int) int { return d.random.IntN(limit) }

// draw returns one of the choices, or the zero value if there is none.
func draw[T any](d interface{ below(int) int }, choices ...T) (choice T) {
	if len(choices) == 0 {
		return choice
	}
	return choices[d.below(len(choices))]
}

func (d dice) chance(percent int) bool { return d.below(100) < percent }

// some returns so many different names.
func (d dice) some(count int, names []string) []string {
	return mapped(d.random.Perm(len(names))[:count], func(i int) string { return names[i] })
}
