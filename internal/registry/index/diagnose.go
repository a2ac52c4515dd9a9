package index

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
)

// diagnose decides whether a failed page means "not here", a failure for this package, or one of the whole index.
func (r *remote) diagnose(ctx context.Context, pkg string, err error) error {
	if errors.Is(err, errNotAListing) {
		return r.unavailable(errNotAListing.Error(), r.credentialsHelp())
	}
	status, hasStatus := errors.AsType[statusError](err)
	switch {
	case !hasStatus:
		return err
	case status.code == http.StatusNotFound:
		return ErrNotFound
	case status.code == http.StatusUnauthorized || status.wantsLogin:
		return r.unavailable(status.Error(), r.credentialsHelp())
	}

	isGeneral := r.statusForAbsentPackage(ctx) == status.code
	isForbidden := status.code == http.StatusForbidden
	switch {
	case isForbidden && isGeneral && !status.isForeign:
		return r.diagnoseForbidden(ctx, pkg, status)
	case isForbidden:
		return forbiddenPackage(status)
	case isGeneral:
		return r.unavailable(status.Error(), "check its URL, or try again later")
	}
	return err
}

func forbiddenPackage(status statusError) error {
	return fmt.Errorf("%w; check that your account may read this package", status)
}

// diagnoseForbidden handles an index that answers 403 even for a name that it cannot have. Object stores, such
// as PyTorch's, do that for whatever they lack, but so does a private index when the credentials are wrong.
// Only the first kind serves the page of another package to the same credentials.
func (r *remote) diagnoseForbidden(ctx context.Context, pkg string, status statusError) error {
	listed := r.listedProjects(ctx)
	if !r.servesAny(ctx, listed) && !r.servesAny(ctx, r.survey.awaitServed(ctx)) {
		return r.unavailable(status.Error(), r.credentialsHelp())
	}
	if slices.Contains(listed, pkg) {
		return forbiddenPackage(status)
	}
	return ErrNotFoundAsForbidden
}
