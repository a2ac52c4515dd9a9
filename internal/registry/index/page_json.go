package index

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strconv"
)

var errInvalidJSON = errors.New("the page is cut short, or is not the JSON of the Simple API")

// jsonFile is one item of "files". The raw fields have more than one type.
type jsonFile struct {
	Filename         string          `json:"filename"`
	URL              string          `json:"url"`
	Hashes           jsonHashes      `json:"hashes"`
	RequiresPython   string          `json:"requires-python"`
	UploadTime       string          `json:"upload-time"`
	Size             json.RawMessage `json:"size"`
	Yanked           json.RawMessage `json:"yanked"`             // a boolean or the reason
	CoreMetadata     json.RawMessage `json:"core-metadata"`      // a boolean or hashes
	DistInfoMetadata json.RawMessage `json:"dist-info-metadata"` // its name before PEP 714
}

type jsonHashes struct {
	SHA256 string `json:"sha256"`
	SHA512 string `json:"sha512"`
	SHA384 string `json:"sha384"`
	SHA224 string `json:"sha224"`
	SHA1   string `json:"sha1"`
	MD5    string `json:"md5"`
}

func (h jsonHashes) best() Hash {
	if h.SHA256 != "" {
		return parseHash("sha256=" + h.SHA256)
	}
	return cmp.Or(parseHash("sha512="+h.SHA512), parseHash("sha384="+h.SHA384),
		parseHash("sha224="+h.SHA224), parseHash("sha1="+h.SHA1), parseHash("md5="+h.MD5))
}

// parseJSON decodes one file at a time, so that a page of many megabytes is never in memory as a whole.
func parseJSON(body io.Reader, builder *pageBuilder) error {
	decoder := json.NewDecoder(body)
	if !nextTokenIs(decoder, '{') {
		return errInvalidJSON
	}
	hasFiles := false
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return errInvalidJSON
		}
		switch key {
		case "files":
			hasFiles = true
			err = decodeFiles(decoder, builder)
		case "meta":
			err = decodeMeta(decoder)
		case "project-status":
			err = decodeStatus(decoder, builder)
		default:
			if decoder.Decode(new(json.RawMessage)) != nil {
				err = errInvalidJSON
			}
		}
		if err != nil {
			return err
		}
	}
	if !nextTokenIs(decoder, '}') {
		return errInvalidJSON
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errInvalidJSON
	}
	if !hasFiles {
		return errors.New(`the page has no "files", so it is not the JSON of the Simple API`)
	}
	return nil
}

func nextTokenIs(decoder *json.Decoder, delimiter json.Delim) bool {
	token, err := decoder.Token()
	return err == nil && token == delimiter
}

func decodeMeta(decoder *json.Decoder) error {
	var meta struct {
		APIVersion string `json:"api-version"`
	}
	if decoder.Decode(&meta) != nil {
		return errInvalidJSON
	}
	return checkAPIVersion(meta.APIVersion)
}

func decodeStatus(decoder *json.Decoder, builder *pageBuilder) error {
	var status struct {
		Status string `json:"status"`
		State  string `json:"state"` // another spelling of the same key
		Reason string `json:"reason"`
	}
	if decoder.Decode(&status) != nil {
		return errInvalidJSON
	}
	builder.setStatus(cmp.Or(status.Status, status.State))
	builder.setStatusReason(status.Reason)
	return nil
}

func decodeFiles(decoder *json.Decoder, builder *pageBuilder) error {
	if !nextTokenIs(decoder, '[') {
		return errInvalidJSON
	}
	for decoder.More() {
		var item jsonFile
		if decoder.Decode(&item) != nil {
			return errInvalidJSON
		}
		if err := builder.add(item.file()); err != nil {
			return err
		}
	}
	if !nextTokenIs(decoder, ']') {
		return errInvalidJSON
	}
	return nil
}

func (f *jsonFile) file() File {
	file := File{
		Name:           f.Filename,
		URL:            f.URL,
		RequiresPython: f.RequiresPython,
		Hash:           f.Hashes.best(),
		Uploaded:       parseTime(f.UploadTime),
		Yanked:         isSet(f.Yanked),
	}
	if size, err := strconv.ParseInt(string(f.Size), 10, 64); err == nil {
		file.Size = max(size, 0)
	}
	metadata := f.CoreMetadata
	if metadata == nil {
		metadata = f.DistInfoMetadata
	}
	file.HasMetadata = isSet(metadata)
	var hashes jsonHashes
	if file.HasMetadata && json.Unmarshal(metadata, &hashes) == nil {
		file.MetadataHash = hashes.best()
	}
	return file
}

// isSet reports whether a value is present and is neither false nor null.
func isSet(value json.RawMessage) bool {
	return value != nil && string(value) != "false" && string(value) != "null"
}
