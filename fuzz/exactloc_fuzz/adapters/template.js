// A solver for exactloc-fuzz in JavaScript, as a template for any language:
//
//     exactloc-fuzz run --command 'node solver.js' --facilities 1
//
// It reads one problem from standard input and prints one answer. Logs go to standard error.
// Replace solve() with a call to your own code.

const cross = ([ax, ay], [bx, by]) => ax * by - ay * bx;

// The ball's vertices come counter-clockwise. Each edge gives a lower bound on the gauge.
function gauge(ball, z) {
  const bounds = ball.map((a, r) => {
    const b = ball[(r + 1) % ball.length];
    return (cross(z, b) + cross(a, z)) / cross(a, b);
  });
  return Math.max(...bounds);
}

// One facility, by brute force: some optimum is where two lines cross, each of which runs
// through a demand in the direction of a vertex of the ball.
function solve({ norm, facilities, links, ...more }) {
  const { demands, ...own } = facilities[0]; // each demand is [x, y, weight]
  if (facilities.length !== 1 || !Array.isArray(norm) || Object.keys({ ...more, ...own }).length)
    return { unsupported: "only the sum for one facility under one polygon" };
  const lines = demands.flatMap(([x, y]) => norm.map((direction) => [x, y, direction]));
  let best = { objective: Infinity };
  for (const [x, y, a] of lines) {
    for (const [u, v, b] of lines) {
      if (cross(a, b) <= 0) continue;
      const t = cross([u - x, v - y], b) / cross(a, b);
      const [px, py] = [x + t * a[0], y + t * a[1]];
      let objective = 0;
      for (const [dx, dy, weight] of demands) objective += weight * gauge(norm, [px - dx, py - dy]);
      if (objective < best.objective) best = { locations: [[px, py]], objective };
    }
  }
  return best;
}

let input = "";
process.stdin.on("data", (chunk) => (input += chunk));
process.stdin.on("end", () => console.log(JSON.stringify(solve(JSON.parse(input)))));
