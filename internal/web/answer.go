package web

import (
	"encoding/json"
	"io"
	"math"
	"net/http"
	"strconv"

	"cacah/internal/fault"
)

// mostBytes is far above any site or count sheet.
const mostBytes = 32 << 20

// object is a JSON object that only a page reads.
type object = map[string]any

// answer is a route that replies with a value as JSON, or with an error as text for the user.
type answer func(*http.Request) (any, error)

func (a answer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	value, err := a(r)
	var content []byte
	if err == nil {
		content, err = json.Marshal(value)
	}
	if err != nil {
		refuse(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(content)
}

func refuse(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	if fault.IsInput(err) {
		status = http.StatusBadRequest
	}
	http.Error(w, err.Error(), status)
}

func readBody(r *http.Request) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r.Body, mostBytes+1))
	if len(content) > mostBytes {
		return nil, fault.Input("the file is over the limit of %d MB", mostBytes>>20)
	}
	return content, err
}

func readJSON(r *http.Request, target any) error {
	content, err := readBody(r)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, target); err != nil {
		return fault.Input("the request is not understood: %v", err)
	}
	return nil
}

// number reads a parameter of the query. One that is missing or no number is 0.
func number(r *http.Request, name string) float64 {
	value, err := strconv.ParseFloat(r.URL.Query().Get(name), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return value
}
