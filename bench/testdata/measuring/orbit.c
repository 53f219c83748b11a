/* Moves three bodies under gravity, in software floating point. */
#include <math.h>
#include <stdio.h>

struct body {
	float x, y, vx, vy, mass;
};

static struct body bodies[] = {{0, 0, 0, 0, 10}, {4, 0, 0, 1.5, 0.1}, {0, -9, 1, 0, 0.2}};

static void attract(struct body *a, struct body *b, float dt)
{
	float dx = b->x - a->x, dy = b->y - a->y;
	float square = dx * dx + dy * dy;
	float pull = dt / (square * sqrtf(square));
	a->vx += dx * pull * b->mass;
	a->vy += dy * pull * b->mass;
	b->vx -= dx * pull * a->mass;
	b->vy -= dy * pull * a->mass;
}

void main(void)
{
	const float dt = 0.01;
	for (int step = 0; step < 1200; step++) {
		for (int i = 0; i < 3; i++)
			for (int j = i + 1; j < 3; j++)
				attract(&bodies[i], &bodies[j], dt);
		for (int i = 0; i < 3; i++) {
			bodies[i].x += bodies[i].vx * dt;
			bodies[i].y += bodies[i].vy * dt;
		}
	}
	printf("at %d %d", (int)(bodies[1].x * 100), (int)(bodies[1].y * 100));
}
