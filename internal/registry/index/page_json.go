package index

import (
	"errors"
	"io"
	"slices"
	"strconv"
)

var errInvalidJSON = errors.New("the page is truncated, or is not the JSON of the Simple API")

// parseJSON reads token by token, so that a page of many megabytes is never in memory as a whole.
func parseJSON(body io.Reader, builder *pageBuilder) error {
	r := newJSONReader(body)
	hasFiles := false
	for key := range r.object {
		switch string(key) {
		case "files":
			hasFiles = true
			for range r.array {
				r.fail(builder.add(r.file()))
			}
		case "meta":
			r.fail(checkAPIVersion(r.texts()["api-version"]))
		case "project-status":
			status := r.texts()
			builder.setStatus(status["state"]) // another spelling of the same key
			builder.setStatus(status["status"])
			builder.setStatusReason(status["reason"])
		default:
			r.value()
		}
	}
	if r.err != nil {
		return r.err
	}
	if _, err := r.decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return errInvalidJSON
	}
	if !hasFiles {
		return errors.New(`the page has no "files", so it is not the JSON of the Simple API`)
	}
	return nil
}

// file reads one item of "files".
func (r *jsonReader) file() File {
	var file File
	hasCoreMetadata := false
	for key := range r.object {
		switch string(key) {
		case "filename":
			file.Name = r.text()
		case "url":
			file.URL = r.text()
		case "hashes":
			_, file.Hash = r.flagOrHashes()
		case "requires-python":
			file.RequiresPython = r.text()
		case "upload-time":
			file.Uploaded = parseTime(r.text())
		case "size":
			if size, err := strconv.ParseInt(string(r.value()), 10, 64); err == nil {
				file.Size = max(size, 0)
			}
		case "yanked":
			file.Yanked = r.flag()
		case "core-metadata":
			hasCoreMetadata = true
			file.HasMetadata, file.MetadataHash = r.flagOrHashes()
		case "dist-info-metadata": // its name before PEP 714
			if has, hash := r.flagOrHashes(); !hasCoreMetadata {
				file.HasMetadata, file.MetadataHash = has, hash
			}
		default:
			r.value()
		}
	}
	return file
}

// flagOrHashes reads a boolean, or an object of hashes from which it returns the preferred one.
func (r *jsonReader) flagOrHashes() (isSet bool, preferred Hash) {
	if r.decoder.PeekKind() != '{' {
		return r.flag(), ""
	}
	algorithms := [...]string{"sha256", "sha512", "sha384", "sha224", "sha1", "md5"}
	bestRank := len(algorithms)
	for key := range r.object {
		rank := slices.Index(algorithms[:], string(key))
		if digest := r.text(); digest != "" && rank >= 0 && rank < bestRank {
			bestRank = rank
			preferred = parseHash(algorithms[rank] + "=" + digest)
		}
	}
	return true, preferred
}
