package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// fetchMetadata reads a file's metadata in the cheapest way that the index allows.
func (r *remote) fetchMetadata(ctx context.Context, pkg string, file File) (coreMetadata, error) {
	if file.URL == "" {
		return coreMetadata{}, noMetadata("the index gives no http or https URL for %s", file.Name)
	}
	if err := r.slots.acquire(ctx); err != nil {
		return coreMetadata{}, err
	}
	defer r.slots.release()

	if file.HasMetadata {
		core, err := r.fetchMetadataFile(ctx, file)
		// Mirrors copy the flag from another index without the file. Object stores answer 403 for what they lack.
		if status := statusOf(err); !isMissing(status) && status != http.StatusForbidden {
			return core, r.explainFileError(err, file)
		}
	}
	core, err := r.fetchFromArchive(ctx, pkg, file)
	return core, r.explainFileError(err, file)
}

func isMissing(status int) bool { return status == http.StatusNotFound || status == http.StatusGone }

func (r *remote) explainFileError(err error, file File) error {
	status := statusOf(err)
	switch {
	case isMissing(status):
		return noMetadata("the index lists %s but does not serve it", file.Name)
	case status == http.StatusUnauthorized:
		return r.unavailable("it answered 401 Unauthorized for its files", r.credentialsHelp())
	case status == http.StatusForbidden:
		return fmt.Errorf("%w for %s; check that you may download it", err, file.Name)
	case errors.Is(err, errNotAFile):
		return r.unavailable(err.Error(), r.credentialsHelp())
	}
	return err
}

// fetchMetadataFile reads the metadata that is served beside a file (PEP 658).
func (r *remote) fetchMetadataFile(ctx context.Context, file File) (coreMetadata, error) {
	const suffix = ".metadata"
	address, query, hasQuery := strings.Cut(file.URL, "?")
	address += suffix
	if hasQuery {
		address += "?" + query
	}
	var core coreMetadata
	err := r.get(ctx, address, nil, func(response *http.Response) error {
		if response.StatusCode != http.StatusOK {
			return statusError{code: response.StatusCode}
		}
		body, err := fileBody(response)
		if err != nil {
			return err
		}
		hash := newVerifier(file.MetadataHash)
		core, err = parseCoreMetadata(io.TeeReader(body, hash), file.Name)
		if err != nil {
			return err
		}
		return hash.check(file.Name + suffix)
	})
	return core, err
}

func (r *remote) fetchFromArchive(ctx context.Context, pkg string, file File) (coreMetadata, error) {
	extension := archiveExtension(file.Name)
	isZip := extension == wheelExtension || extension == ".zip"
	if isZip {
		core, err := r.readZipByRanges(ctx, pkg, file)
		if !isRangeRefused(err) {
			return core, err
		}
	}
	decompress := decompressorFor(extension)
	if !isZip && decompress == nil {
		return coreMetadata{}, noMetadata("it has no wheel, and the compression of %s is not supported", file.Name)
	}

	content, err := r.download(ctx, file)
	if err != nil {
		return coreMetadata{}, err
	}
	defer content.Close()
	if isZip {
		return readZip(content, file.Name, pkg)
	}
	return readTar(ctx, io.NewSectionReader(content, 0, content.Size()), decompress, file.Name)
}

func (r *remote) readZipByRanges(ctx context.Context, pkg string, file File) (coreMetadata, error) {
	content, err := r.openRanged(ctx, file)
	if err != nil {
		return coreMetadata{}, err
	}
	defer content.Close()
	return readZip(content, file.Name, pkg)
}
