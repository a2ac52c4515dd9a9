package project

// IsScript reports whether the manifest is the PEP 723 block of a Python script.
func (p *Project) IsScript() bool { return p.Document.Script != nil }

// ExpectsLock reports whether the project has a lock file, or is of a kind that should have one.
func (p *Project) ExpectsLock() bool { return p.HasLock || !p.Manager.Habits().LockIsOptional }
