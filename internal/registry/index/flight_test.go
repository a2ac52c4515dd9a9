package index

import (
	"context"
	"errors"
	"testing"

	"github.com/pylint-deps/pylint-deps/internal/base/crash"
)

func TestAFetchThatPanicsFailsItsCallers(t *testing.T) {
	var pages flights[Page]
	_, err := pages.do(t.Context(), "alpha", func(context.Context) (Page, error) { panic("a bug") })
	if _, isBug := errors.AsType[*crash.Error](err); !isBug {
		t.Errorf("got %v, want an internal error", err)
	}
}
