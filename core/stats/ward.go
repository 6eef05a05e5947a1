package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Merge joins two clusters. The n points are the clusters 0 to n − 1, and merge i makes cluster n + i.
type Merge struct {
	Left   int     `json:"left"`
	Right  int     `json:"right"`
	Height float64 `json:"height"`
}

// Ward clusters points by the method of Ward (1963): each step joins the two clusters whose union adds
// least to the sum of squares. The height of a merge is √(2·nₐn_b/(nₐ + n_b)) times the distance between
// their centres, which for two single points is their distance.
func Ward(points [][]float64) (merges []Merge) {
	type cluster struct {
		number int
		size   float64
	}
	clusters := make([]cluster, len(points))
	squares := make([][]float64, len(points))
	for i := range points {
		clusters[i] = cluster{i, 1}
		for j := range points {
			squares[i] = append(squares[i], math.Pow(floats.Distance(points[i], points[j], 2), 2))
		}
	}
	for len(merges) < len(points)-1 {
		a, b := -1, -1
		for i := range clusters {
			for j := range i {
				if clusters[i].size > 0 && clusters[j].size > 0 && (a < 0 || squares[j][i] < squares[a][b]) {
					a, b = j, i
				}
			}
		}
		left, right := clusters[a], clusters[b]
		height := math.Sqrt(max(0, squares[a][b]))
		merges = append(merges, Merge{min(left.number, right.number), max(left.number, right.number), height})
		for k, other := range clusters { // the update of Lance and Williams
			if k != a && k != b {
				sum := (left.size+other.size)*squares[a][k] +
					(right.size+other.size)*squares[b][k] - other.size*squares[a][b]
				squares[a][k] = sum / (left.size + right.size + other.size)
				squares[k][a] = squares[a][k]
			}
		}
		clusters[a] = cluster{len(points) + len(merges) - 1, left.size + right.size}
		clusters[b] = cluster{}
	}
	return merges
}

// Cut divides the points into a number of clusters, and returns each point's cluster. The clusters are numbered
// from 1, in the order of their first points.
func Cut(merges []Merge, clusters int) []int {
	points := len(merges) + 1
	parent := map[int]int{}
	for i, merge := range merges[:min(len(merges), max(0, points-clusters))] {
		parent[merge.Left] = points + i
		parent[merge.Right] = points + i
	}
	labels := make([]int, points)
	numbers := map[int]int{}
	for i := range labels {
		root := i
		for parent[root] != 0 {
			root = parent[root]
		}
		if numbers[root] == 0 {
			numbers[root] = len(numbers) + 1
		}
		labels[i] = numbers[root]
	}
	return labels
}
