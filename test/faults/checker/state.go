package main

import (
	"maps"
	"slices"
)

// A node is a resource with everything under it. Porcupine keeps old states to go back to, so a
// node is never changed: a write copies the nodes on its path.
type node struct {
	fields
	live map[string]*node
	// The deletions of each ID, oldest first.
	trash map[string][]deletion
}

type fields struct {
	value string
	// The value of its first revision.
	first    string
	archived bool
}

type deletion struct {
	*node
	name
}

// The server chooses a deletion's name, so the model has none until a list of the trash shows it.
type name struct {
	DeletionID string `json:"deletionId"`
	Etag       string `json:"etag"`
}

// learn gives the deletions under a parent the names that a list showed, in the list's order.
// It fails if one of them had another name before.
func (n *node) learn(parent []string, names []name) (*node, bool) {
	if len(parent) > 0 {
		child, agrees := n.live[parent[0]].learn(parent[1:], names)
		return n.with(parent[0], child), agrees
	}
	for _, id := range slices.Sorted(maps.Keys(n.trash)) {
		deletions := slices.Clone(n.trash[id])
		for index, d := range deletions {
			if d.name != (name{}) && d.name != names[0] {
				return n, false
			}
			deletions[index].name = names[0]
			names = names[1:]
		}
		n = n.withTrash(id, deletions)
	}
	return n, true
}

func (n *node) moveToTrash(id string) *node {
	return n.withTrash(id, append(slices.Clone(n.trash[id]), deletion{node: n.live[id]})).with(id, nil)
}

func (n *node) withoutDeletion(id string, index int) *node {
	return n.withTrash(id, slices.Delete(slices.Clone(n.trash[id]), index, index+1))
}

func (n *node) with(id string, child *node) *node {
	return &node{n.fields, replaced(n.live, id, child, child != nil), n.trash}
}

func (n *node) withTrash(id string, deletions []deletion) *node {
	return &node{n.fields, n.live, replaced(n.trash, id, deletions, len(deletions) > 0)}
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
