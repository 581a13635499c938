// Package spell finds the name that a misspelt one was meant to be.
package spell

import (
	"strings"
	"unicode/utf8"
)

// maxLength bounds the names that are compared, since a comparison takes quadratic time.
const maxLength = 100

// Nearest returns the first of the candidates that are closest to name, if about one edit in three
// letters is enough to reach it. Changes of case are free.
func Nearest(name string, candidates []string) (string, bool) {
	word := []rune(strings.ToLower(name))
	if len(word) > maxLength {
		return "", false
	}
	best, bound := -1, min((len(word)+1)/3, 3)
	for i, candidate := range candidates {
		if candidate == name || len(candidate) > utf8.UTFMax*maxLength {
			continue
		}
		if gap := utf8.RuneCountInString(candidate) - len(word); max(gap, -gap) > bound {
			continue
		}
		if d := distance(word, []rune(strings.ToLower(candidate)), bound); d <= bound {
			best, bound = i, d-1
		}
	}
	if best < 0 {
		return "", false
	}
	return candidates[best], true
}

// distance counts the insertions, deletions, substitutions and swaps of neighbours that turn a into
// b. It gives up, with a greater result, once that must exceed bound.
func distance(a, b []rune, bound int) int {
	n := len(b) + 1
	rows := make([]int, 3*n)
	older, old, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range old {
		old[j] = j
	}
	for i := range a {
		row[0] = i + 1
		least := row[0]
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			d := min(old[j]+change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1], least = d, min(least, d)
		}
		if least > bound {
			return least
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
