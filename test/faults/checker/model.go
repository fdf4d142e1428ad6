package main

import (
	"maps"
	"slices"
	"strings"
)

// A node is a resource with everything under it. Porcupine keeps old states to go back to, so a
// node is never changed: a write copies the nodes on its path.
type node struct {
	value string
	live  map[string]*node
	// The deletions of each ID, oldest first.
	trash map[string][]*node
}

// A request names a resource by its IDs from the publisher down; a list names the parent.
type request struct {
	Kind  string   `json:"kind"`
	IDs   []string `json:"ids"`
	Value string   `json:"value"`
	Force bool     `json:"force"`
	NewID string   `json:"newId"`
}

// An answer is "OK" or a problem's reason, and the resources returned, each as "ids=value".
type answer struct {
	Reason string   `json:"reason"`
	Rows   []string `json:"rows"`
}

var alreadyExists = answer{Reason: "RESOURCE_ALREADY_EXISTS"}

func ok(rows ...string) answer { return answer{"OK", rows} }

func row(parent []string, id string, n *node) string {
	return strings.Join(append(slices.Clone(parent), id), "/") + "=" + n.value
}

// apply is the specification: what one server with no concurrency and no faults would do.
func (n *node) apply(r request, depth int) (*node, answer) {
	above, rest := r.IDs[:depth], r.IDs[depth:]
	switch {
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
	case r.Kind == "create" && child != nil:
		return n, alreadyExists
	case r.Kind == "create":
		child = &node{value: r.Value}
		return n.with(id, child), ok(row(above, id, child))
	case child == nil:
		return n, n.whyAbsent(id)
	case r.Kind == "get":
		return n, ok(row(above, id, child))
	case r.Kind == "update":
		child = &node{r.Value, child.live, child.trash}
		return n.with(id, child), ok(row(above, id, child))
	case r.Kind == "delete" && len(child.live) > 0 && !r.Force:
		return n, answer{Reason: "RESOURCE_HAS_CHILDREN"}
	case r.Kind == "delete":
		return n.moveToTrash(id), ok()
	}
	panic("unknown kind of request: " + r.Kind)
}

func (n *node) undelete(r request, above []string, id string) (*node, answer) {
	target, deletions := id, n.trash[id]
	if r.NewID != "" {
		target = r.NewID
	}
	switch {
	case len(deletions) == 0 && n.live[id] != nil:
		return n, alreadyExists
	case len(deletions) == 0:
		return n, answer{Reason: "RESOURCE_NOT_FOUND"}
	case n.live[target] != nil && !r.Force:
		return n, alreadyExists
	}
	newest := deletions[len(deletions)-1]
	next := n.withTrash(id, deletions[:len(deletions)-1])
	if next.live[target] != nil {
		next = next.moveToTrash(target)
	}
	return next.with(target, newest), ok(row(above, target, newest))
}

func (n *node) whyAbsent(id string) answer {
	if len(n.trash[id]) > 0 {
		return answer{Reason: "RESOURCE_DELETED"}
	}
	return answer{Reason: "RESOURCE_NOT_FOUND"}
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
		for _, deletion := range n.trash[id] {
			rows = append(rows, row(above, id, deletion))
		}
	}
	return rows
}

func (n *node) moveToTrash(id string) *node {
	return n.withTrash(id, append(slices.Clone(n.trash[id]), n.live[id])).with(id, nil)
}

func (n *node) with(id string, child *node) *node {
	return &node{n.value, replaced(n.live, id, child, child != nil), n.trash}
}

func (n *node) withTrash(id string, deletions []*node) *node {
	return &node{n.value, n.live, replaced(n.trash, id, deletions, len(deletions) > 0)}
}

// replaced copies a map with one entry set or removed. An empty map is always nil, so that equal
// states compare equal.
func replaced[V any](old map[string]V, key string, value V, keep bool) map[string]V {
	next := map[string]V{}
	maps.Copy(next, old)
	next[key] = value
	if !keep {
		delete(next, key)
	}
	if len(next) == 0 {
		return nil
	}
	return next
}
