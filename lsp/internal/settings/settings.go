// Package settings reads the user's settings, in each of the shapes that clients send.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"example.com/compc/lsp/internal/pool"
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
	Budget  pool.Budget
	Results Mode
}

// Default has the settings of a user who has chosen none.
var Default = Settings{pool.Budget{Time: 10 * time.Second, Memory: 1 << 30}, Auto}

// Given has the settings that a client sent. Those it left out are nil.
type Given struct {
	Timeout   any `json:"timeout"`
	MaxMemory any `json:"maxMemory"`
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
	return both.Given, both.Timeout != nil || both.MaxMemory != nil || both.Results != nil
}

// With returns s with the given settings that are valid, and an error that names the others.
func (s Settings) With(given Given) (Settings, error) {
	err := errors.Join(
		set(&s.Budget.Time, given.Timeout, parseTime, "timeout", `a time above zero, such as 10 or "500ms"`),
		set(&s.Budget.Memory, given.MaxMemory, parseSize, "maxMemory", `a size above zero, such as "1GiB"`),
		set(&s.Results, given.Results, parseMode, "results", `"auto", "hints", "diagnostics" or "off"`),
	)
	return s, err
}

func set[T any](field *T, given any, parse func(string) (T, bool), name, wanted string) error {
	if given == nil {
		return nil
	}
	text := fmt.Sprint(given)
	if number, ok := given.(float64); ok {
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	value, ok := parse(text)
	if !ok {
		return fmt.Errorf("the setting %s.%s is ignored: %.40q is not %s", Section, name, text, wanted)
	}
	*field = value
	return nil
}

func parseTime(text string) (time.Duration, bool) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	return value, err == nil && value > 0
}

func parseSize(text string) (int64, bool) {
	value, err := humanize.ParseBytes(text)
	return int64(value), err == nil && value > 0 && value <= math.MaxInt64/2
}

func parseMode(text string) (Mode, bool) {
	return Mode(text), slices.Contains([]Mode{Auto, Hints, Diagnostics, Off}, Mode(text))
}
