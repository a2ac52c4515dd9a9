package testkit

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"os"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Collect returns the first count cases of a seed that are of use.
func (judge UVJudge) Collect(uv *UVRunner, seed, count int) ([]*UVCase, error) {
	var cases []*UVCase
	for first := 0; len(cases) < count; {
		batch := make([]*UVCase, count-len(cases))
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for i := range batch {
			group.Go(func() (err error) {
				batch[i], err = judge(uv, seed, first+i)
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		first += len(batch)
		cases = append(cases, keep(batch, func(c *UVCase) bool { return c != nil })...)
	}
	return cases, nil
}

// WriteUVCases writes gzipped JSON lines.
func WriteUVCases(path string, cases []*UVCase) error {
	var data bytes.Buffer
	zipped, _ := gzip.NewWriterLevel(&data, gzip.BestCompression) // the level is valid
	encoder := json.NewEncoder(zipped)
	encoder.SetEscapeHTML(false)
	for _, c := range cases {
		if err := encoder.Encode(c); err != nil {
			return err
		}
	}
	if err := zipped.Close(); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o644)
}

// ReadUVCases reads what [WriteUVCases] wrote.
func ReadUVCases(path string) ([]*UVCase, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return decodeLines[*UVCase](json.NewDecoder(unzipped))
}
