// The fastest that a day of the paper's item can reasonably be: daily order-up-to with nothing general
// about it. It knows one policy, measures only the cost, and has its random numbers drawn beforehand.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define DAYS 10000
#define RUNS 30
#define LEVELS 400
#define SLOTS 32

static struct { double sold; int wait; } draws[RUNS][DAYS];

static double gauss(void) {
  double u, v, s;
  do {
    u = 2 * drand48() - 1, v = 2 * drand48() - 1, s = u * u + v * v;
  } while (s >= 1 || s == 0);
  return u * sqrt(-2 * log(s) / s);
}

static double total_cost(int run, double level) {
  double pipeline[SLOTS] = {0}, stock = level, gap = 0, sum = 0;
  for (unsigned day = 0; day < DAYS; day++) {
    if (gap > 0) pipeline[(day + draws[run][day].wait) % SLOTS] += gap, sum += 3;
    gap = draws[run][day].sold;
    stock += pipeline[day % SLOTS] - gap;
    pipeline[day % SLOTS] = 0;
    double held = 0.062 * stock, owed = -0.29 * stock;
    sum += held > owed ? held : owed;
  }
  return sum;
}

int main(void) {
  for (int run = 0; run < RUNS; run++)
    for (int day = 0; day < DAYS; day++) {
      draws[run][day].sold = fmax(220 + 28 * gauss(), 0);
      draws[run][day].wait = fmax(round(5 + gauss()), 0);
    }
  clock_t began = clock();
  double least = HUGE_VAL;
  for (int level = 1300; level < 1300 + LEVELS; level++) {
    double sum = 0;
    for (int run = 0; run < RUNS; run++) sum += total_cost(run, level);
    least = fmin(least, sum / RUNS / DAYS + 0.1);
  }
  printf("cost %.2f, ns/day %.3f\n", least, (clock() - began) * 1e9 / CLOCKS_PER_SEC / LEVELS / RUNS / DAYS);
}
