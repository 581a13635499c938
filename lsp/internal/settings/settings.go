// Package settings reads the user's settings, in each of the shapes that clients send.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"example.com/compc/compiler"
	"example.com/compc/lsp/internal/pool"
	"example.com/compc/lsp/internal/results"
)

// Section is the name under which clients keep the settings.
const Section = "compc"

// A Mode is a way to show results.
type Mode string

// The modes.
const (
	Auto        Mode = "auto"
	Hints       Mode = "hints"
	Diagnostics Mode = "diagnostics"
	Off         Mode = "off"
)

// Settings are the user's choices.
type Settings struct {
	Effort  results.Effort
	Results Mode
}

// Default has the settings of a user who has chosen none.
var Default = Settings{results.Effort{Budget: pool.Budget{Time: 10 * time.Second, Memory: 1 << 30}}, Auto}

// Given has the settings that a client sent. Those it left out are nil.
type Given struct {
	Timeout   any `json:"timeout"`
	MaxMemory any `json:"maxMemory"`
	Gap       any `json:"gap"`
	Results   any `json:"results"`
}

// Read finds the settings in JSON, bare or within their section, and reports whether there are any.
func Read(data []byte) (Given, bool) {
	var both struct {
		Given
		Section *Given `json:"compc"`
	}
	// Clients send null, [] or other servers' settings for none.
	_ = json.Unmarshal(data, &both)
	if both.Section != nil {
		return *both.Section, true
	}
	return both.Given, both.Timeout != nil || both.MaxMemory != nil || both.Gap != nil || both.Results != nil
}

// With returns s with the given settings that are valid, and an error that names the others.
func (s Settings) With(given Given) (Settings, error) {
	err := errors.Join(
		set(&s.Effort.Time, given.Timeout, compiler.ParseTime, "timeout"),
		set(&s.Effort.Memory, given.MaxMemory, compiler.ParseSize, "maxMemory"),
		set(&s.Effort.Gap, given.Gap, compiler.ParseGap, "gap"),
		set(&s.Results, given.Results, parseMode, "results"),
	)
	return s, err
}

func set[T any](field *T, given any, parse func(string) (T, error), name string) error {
	if given == nil {
		return nil
	}
	text := fmt.Sprint(given)
	if number, ok := given.(float64); ok {
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	value, err := parse(text)
	if err != nil {
		return fmt.Errorf("the setting %s.%s is ignored: %w", Section, name, err)
	}
	*field = value
	return nil
}

func parseMode(text string) (Mode, error) {
	if !slices.Contains([]Mode{Auto, Hints, Diagnostics, Off}, Mode(text)) {
		return "", fmt.Errorf(`%.40q is not "auto", "hints", "diagnostics" or "off"`, text)
	}
	return Mode(text), nil
}
