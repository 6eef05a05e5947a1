// The fastest that a search on the paper's item can reasonably be: loop.c with a row of levels side by side, in loops
// that a compiler turns into vector instructions. Compile it with -O3 -march=native.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define DAYS 10000
#define RUNS 30
#define LEVELS 400
#define ROW 80
#define SLOTS 16

static struct { double sold; int wait; } draws[RUNS][DAYS];
static double sums[LEVELS];

static double gauss(void) {
  double u, v, s;
  do {
    u = 2 * drand48() - 1, v = 2 * drand48() - 1, s = u * u + v * v;
  } while (s >= 1 || s == 0);
  return u * sqrt(-2 * log(s) / s);
}

// Each level decides for itself, as a general policy would, although all of them order what was sold.
static void run_row(int run, int first) {
  _Alignas(64) double pipeline[SLOTS][ROW] = {0}, gap[ROW] = {0}, wanted[ROW], stock[ROW], sum[ROW] = {0};
  for (int i = 0; i < ROW; i++) stock[i] = 1300 + first + i;
  for (unsigned day = 0; day < DAYS; day++) {
    double sold = draws[run][day].sold;
    double *due = pipeline[(day + draws[run][day].wait) % SLOTS], *arriving = pipeline[day % SLOTS];
    for (int i = 0; i < ROW; i++) {
      wanted[i] = gap[i] > 0 ? gap[i] : 0;
      due[i] += wanted[i];
    }
    for (int i = 0; i < ROW; i++) {
      double ordering = wanted[i] > 0 ? 3 : 0;
      gap[i] += sold - wanted[i];
      stock[i] += arriving[i] - sold;
      arriving[i] = 0;
      double held = 0.062 * stock[i], owed = -0.29 * stock[i];
      sum[i] += ordering + (held > owed ? held : owed);
    }
  }
  for (int i = 0; i < ROW; i++) sums[first + i] += sum[i];
}

int main(void) {
  for (int run = 0; run < RUNS; run++)
    for (int day = 0; day < DAYS; day++) {
      draws[run][day].sold = fmax(220 + 28 * gauss(), 0);
      draws[run][day].wait = fmax(round(5 + gauss()), 0);
    }
  clock_t began = clock();
  for (int first = 0; first < LEVELS; first += ROW)
    for (int run = 0; run < RUNS; run++) run_row(run, first);
  double least = HUGE_VAL;
  for (int level = 0; level < LEVELS; level++) least = fmin(least, sums[level] / RUNS / DAYS + 0.1);
  printf("cost %.2f, ns/day %.3f\n", least, (clock() - began) * 1e9 / CLOCKS_PER_SEC / LEVELS / RUNS / DAYS);
}
