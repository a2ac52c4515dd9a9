package tomltree

// Ref links a value of the public model to its node without exposing the tree. The model
// embeds a Ref, whose methods are unexported, so only this package can read it.
type Ref struct {
	node   *Node
	offset int // where the value starts in the node's decoded text
}

// RefTo returns a reference to the decoded text of n, starting at offset.
func RefTo(n *Node, offset int) Ref { return Ref{node: n, offset: offset} }

func (r Ref) ref() Ref { return r }

func (r *Ref) link(n *Node) { r.node = n }

// Link makes a value that embeds a [Ref] refer to n.
func Link(value interface{ link(*Node) }, n *Node) { value.link(n) }

// Referrer is a type that embeds a [Ref].
type Referrer interface{ ref() Ref }

// Of returns the node that a value was read from.
func Of[R Referrer](value R) *Node { return value.ref().node }

// OffsetOf returns where a value starts in the decoded text of its node.
func OffsetOf[R Referrer](value R) int { return value.ref().offset }

// Handle is the equivalent of [Ref] for a document.
type Handle struct{ document *Document }

// HandleOf returns the handle of a document.
func HandleOf(d *Document) Handle { return Handle{document: d} }

func (h Handle) handle() Handle { return h }

// DocumentOf returns the document of a value that embeds a [Handle].
func DocumentOf(holder interface{ handle() Handle }) *Document { return holder.handle().document }
