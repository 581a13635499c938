package orchestrator

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

// decodeText returns a file's text as UTF-8 without a byte-order mark.
func decodeText(data []byte) ([]byte, error) {
	// JSON starts with an ASCII character, so a zero byte gives UTF-16 away even without a mark.
	switch {
	case len(data) < 2:
	case data[0] == 0xFF && data[1] == 0xFE, data[0] != 0 && data[1] == 0:
		return decodeUTF16(data, binary.LittleEndian)
	case data[0] == 0xFE && data[1] == 0xFF, data[0] == 0 && data[1] != 0:
		return decodeUTF16(data, binary.BigEndian)
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if utf8.Valid(data) {
		return data, nil
	}
	for at := 0; ; {
		if !utf8.FullRune(data[at:]) {
			return nil, errorAt(data, at, cutShort)
		}
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			return nil, errorAt(data, at, "the file is not UTF-8 or UTF-16 text")
		}
		at += size
	}
}

func decodeUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("the file ends in the middle of a UTF-16 character; it may have been cut short")
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return bytes.TrimPrefix([]byte(string(utf16.Decode(units))), []byte("\uFEFF")), nil
}

// errorAt returns an error that starts with the line and column of a byte offset.
func errorAt(text []byte, offset int, format string, args ...any) error {
	before := text[:offset]
	line := bytes.Count(before, []byte("\n")) + 1
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Errorf("line %d, column %d: %s", line, column, fmt.Sprintf(format, args...))
}
