// Command checker reads a history as JSON from standard input, checks each tree in it for
// linearizability, and prints each tree's verdict: Ok, Illegal, or Unknown if time ran out.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/anishathalye/porcupine"
)

type call struct {
	Tree    string  `json:"tree"`
	Client  int     `json:"client"`
	Start   int64   `json:"start"`
	End     int64   `json:"end"`
	Request request `json:"request"`
	// Nil when the outcome is unknown.
	Answer *answer `json:"answer"`
}

var model = porcupine.Model{
	Init: func() any { return &node{} },
	Step: func(state, input, output any) (bool, any) {
		r, got := input.(request), output.(*answer)
		next, want := state.(*node).apply(r, 0)
		if got == nil {
			return true, next
		}
		agrees := got.Reason == want.Reason && slices.Equal(got.Rows, want.Rows)
		if agrees && len(got.Deletions) > 0 {
			next, agrees = next.learn(r.IDs, got.Deletions)
		}
		return agrees, next
	},
	Equal:             reflect.DeepEqual,
	DescribeOperation: func(input, output any) string { return fmt.Sprint(input, " → ", output) },
	DescribeState:     func(state any) string { return describe(state.(*node)) },
}

func describe(n *node) string {
	children := map[string][]string{}
	for id, child := range n.live {
		children[id] = []string{describe(child)}
	}
	for id, deletions := range n.trash {
		for _, d := range deletions {
			children["deleted "+id] = append(children["deleted "+id], describe(d.node))
		}
	}
	return fmt.Sprint(n.value, " ", children)
}

func byTree(history []call) map[string][]porcupine.Operation {
	trees := map[string][]porcupine.Operation{}
	for _, c := range history {
		if c.Answer == nil {
			if slices.Contains([]string{"get", "list", "listDeleted"}, c.Request.Kind) {
				continue
			}
			// It may take effect at any later time. After everything else is the same as never.
			c.End = math.MaxInt64
		}
		trees[c.Tree] = append(trees[c.Tree], porcupine.Operation{
			ClientId: c.Client, Input: c.Request, Call: c.Start, Output: c.Answer, Return: c.End,
		})
	}
	return trees
}

func main() {
	timeout := flag.Duration("timeout", time.Minute, "the time allowed for each tree")
	drawings := flag.String("drawings", "", "a folder for a drawing of each illegal tree")
	flag.Parse()

	var history []call
	if err := json.NewDecoder(os.Stdin).Decode(&history); err != nil {
		log.Fatal(err)
	}
	verdicts := map[string]porcupine.CheckResult{}
	for tree, operations := range byTree(history) {
		verdicts[tree] = porcupine.CheckOperationsTimeout(model, operations, *timeout)
		if verdicts[tree] != porcupine.Illegal || *drawings == "" {
			continue
		}
		_, info := porcupine.CheckOperationsVerbose(model, operations, *timeout)
		if err := porcupine.VisualizePath(model, info, filepath.Join(*drawings, tree+".html")); err != nil {
			log.Fatal(err)
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(verdicts); err != nil {
		log.Fatal(err)
	}
}
