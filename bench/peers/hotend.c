/* The exported controller around the held plant. Prints the median seconds per sample, and the IAE. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include "pid.c"

static double rows[2][6] = ROWS;
static double inputs[SAMPLES + LAG + 1];

static double step(volatile double setpoint)
{
    pid_state state;
    double r = setpoint, x0 = 0, x1 = 0, y = 0, iae = 0;
    pid_init(&state);
    for (int k = 0; k < SAMPLES; k++) {
        inputs[k + LAG] = pid_step(&state, r, y);
        double older = inputs[k], newer = inputs[k + 1], before = y;
        double next = x0 + rows[0][0] * x0 + rows[0][3] * older + rows[0][4] * newer;
        x1 += rows[1][0] * x0 + rows[1][1] * x1 + rows[1][3] * older + rows[1][4] * newer;
        x0 = next;
        y = rows[0][5] * x0 + rows[1][5] * x1;
        iae += fabs(r - (y + before) / 2);
    }
    return iae * PID_SAMPLE_TIME;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(void)
{
    double seconds[5], total = 0;
    for (int repeat = 0; repeat < 5; repeat++) {
        clock_t start = clock();
        for (int pass = 0; pass < PASSES; pass++) total += step(STEP);
        seconds[repeat] = (double)(clock() - start) / CLOCKS_PER_SEC;
    }
    qsort(seconds, 5, sizeof seconds[0], ascending);
    printf("%g %.9g", seconds[2] / PASSES / SAMPLES, total / 5 / PASSES);
    return 0;
}
