package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A request names a resource by its IDs from the top down; a list names the parent.
type request struct {
	Kind       string   `json:"kind"`
	IDs        []string `json:"ids"`
	Value      string   `json:"value"`
	Force      bool     `json:"force"`
	Target     string   `json:"target"`
	DeletionID string   `json:"deletionId"`
	IfMatch    string   `json:"ifMatch"`
}

// An answer is "OK" or a problem's reason, and the resources returned, each as "ids=value".
type answer struct {
	Reason    string   `json:"reason"`
	Rows      []string `json:"rows"`
	Deletions []name   `json:"deletions"`
}

var (
	alreadyExists = answer{Reason: "RESOURCE_ALREADY_EXISTS"}
	notFound      = answer{Reason: "RESOURCE_NOT_FOUND"}
	hasChildren   = answer{Reason: "RESOURCE_HAS_CHILDREN"}
)

func ok(rows ...string) answer { return answer{Reason: "OK", Rows: rows} }

func row(parent []string, id string, n *node) string {
	return strings.Join(append(slices.Clone(parent), id), "/") + "=" + n.value
}

// apply is the specification: what one server with no concurrency and no faults would do.
func (n *node) apply(r request, depth int) (*node, answer) {
	above, rest := r.IDs[:depth], r.IDs[depth:]
	switch {
	case r.Kind == "move":
		return n.move(r.IDs[0], r.IDs[1], r.Target)
	case r.Kind == "listDeleted" && len(rest) == 0:
		return n, ok(n.deletedRows(above)...)
	case r.Kind == "list" && (len(rest) == 0 || rest[0] == "-"):
		return n, ok(n.liveRows(above, len(rest))...)
	case r.Kind != "list" && r.Kind != "listDeleted" && len(rest) == 1:
		return n.applyToChild(r, above, rest[0])
	}
	child := n.live[rest[0]]
	if child == nil {
		return n, n.whyAbsent(rest[0])
	}
	changed, result := child.apply(r, depth+1)
	if changed == child {
		return n, result
	}
	return n.with(rest[0], changed), result
}

func (n *node) applyToChild(r request, above []string, id string) (*node, answer) {
	child := n.live[id]
	switch {
	case r.Kind == "undelete":
		return n.undelete(r, above, id)
	case r.Kind == "erase":
		return n.erase(r, id)
	case r.Kind == "purge":
		return n.purge(r, id)
	case r.Kind == "create" && child != nil:
		return n, alreadyExists
	case r.Kind == "create", r.Kind == "apply" && child == nil:
		child = &node{fields: fields{value: r.Value, first: r.Value}}
		return n.with(id, child), ok(row(above, id, child))
	case child == nil:
		return n, n.whyAbsent(id)
	case r.Kind == "get":
		return n, ok(row(above, id, child))
	case slices.Contains([]string{"update", "apply", "rollback", "archive", "unarchive"}, r.Kind):
		return n.change(r, above, id)
	case r.Kind == "delete" && len(child.live) > 0 && !r.Force:
		return n, hasChildren
	case r.Kind == "delete":
		return n.moveToTrash(id), ok()
	}
	panic("unknown kind of request: " + r.Kind)
}

func (n *node) change(r request, above []string, id string) (*node, answer) {
	child := *n.live[id]
	switch {
	case r.Kind == "unarchive" && !child.archived:
		return n, answer{Reason: "BOOK_NOT_ARCHIVED"}
	case r.Kind != "unarchive" && child.archived:
		return n, answer{Reason: "BOOK_ARCHIVED"}
	case r.Kind == "archive", r.Kind == "unarchive":
		child.archived = !child.archived
		return n.with(id, &child), ok()
	case r.Kind == "rollback":
		child.value = child.first
		return n.with(id, &child), ok()
	}
	child.value = r.Value
	return n.with(id, &child), ok(row(above, id, &child))
}

func (n *node) undelete(r request, above []string, id string) (*node, answer) {
	target := cmp.Or(r.Target, id)
	index := n.findDeletion(id, r.DeletionID)
	switch {
	case index < 0 && r.DeletionID == "" && n.live[id] != nil:
		return n, alreadyExists
	case index < 0:
		return n, notFound
	case n.live[target] != nil && !r.Force:
		return n, alreadyExists
	case r.IfMatch != "" && r.IfMatch != n.trash[id][index].Etag:
		return n, answer{Reason: "PRECONDITION_FAILED"}
	}
	restored := n.trash[id][index].node
	next := n.withoutDeletion(id, index)
	if next.live[target] != nil {
		next = next.moveToTrash(target)
	}
	return next.with(target, restored), ok(row(above, target, restored))
}

func (n *node) erase(r request, id string) (*node, answer) {
	index := n.findDeletion(id, r.DeletionID)
	switch {
	case index < 0:
		return n, notFound
	case r.DeletionID == "" && len(n.trash[id]) > 1:
		return n, answer{Reason: "AMBIGUOUS_DELETION"}
	}
	return n.withoutDeletion(id, index), ok()
}

func (n *node) purge(r request, id string) (*node, answer) {
	child := n.live[id]
	switch {
	case child == nil && len(n.trash[id]) == 0:
		return n, notFound
	case child != nil && len(child.live) > 0 && !r.Force:
		return n, hasChildren
	}
	return n.with(id, nil).withTrash(id, nil), ok()
}

func (n *node) move(from, id, to string) (*node, answer) {
	source, target := n.live[from], n.live[to]
	switch {
	case source == nil:
		return n, n.whyAbsent(from)
	case source.live[id] == nil:
		return n, source.whyAbsent(id)
	case target == nil:
		return n, n.whyAbsent(to)
	case target.live[id] != nil:
		return n, alreadyExists
	}
	return n.with(from, source.with(id, nil)).with(to, target.with(id, source.live[id])), ok()
}

// findDeletion gives the index of the named deletion, or of the newest. It is -1 if there is none.
func (n *node) findDeletion(id, deletionID string) int {
	if deletionID == "" {
		return len(n.trash[id]) - 1
	}
	return slices.IndexFunc(n.trash[id], func(d deletion) bool { return d.DeletionID == deletionID })
}

func (n *node) whyAbsent(id string) answer {
	if len(n.trash[id]) > 0 {
		return answer{Reason: "RESOURCE_DELETED"}
	}
	return notFound
}

func (n *node) liveRows(above []string, wildcards int) (rows []string) {
	for _, id := range slices.Sorted(maps.Keys(n.live)) {
		if wildcards == 0 {
			rows = append(rows, row(above, id, n.live[id]))
		} else {
			rows = append(rows, n.live[id].liveRows(append(slices.Clone(above), id), wildcards-1)...)
		}
	}
	return rows
}

func (n *node) deletedRows(above []string) (rows []string) {
	for _, id := range slices.Sorted(maps.Keys(n.trash)) {
		for _, d := range n.trash[id] {
			rows = append(rows, row(above, id, d.node))
		}
	}
	return rows
}
