/* Counts Mandelbrot's iterations, in fixed point and in floating point. */
#include <stdint.h>
#include <stdio.h>

static int fixed(int16_t cx, int16_t cy)
{
	int16_t x = 0, y = 0;
	int count = 0;
	for (; count < 30; count++) {
		int32_t xx = (int32_t)x * x >> 10, yy = (int32_t)y * y >> 10;
		if (xx + yy > 4096)
			break;
		y = ((int32_t)x * y >> 9) + cy;
		x = xx - yy + cx;
	}
	return count;
}

static int floating(float cx, float cy)
{
	float x = 0, y = 0;
	int count = 0;
	for (; count < 6 && x * x + y * y < 4; count++) {
		float old = x;
		x = x * x - y * y + cx;
		y = 2 * old * y + cy;
	}
	return count;
}

void main(void)
{
	long total = 0;
	for (int y = -1024; y < 1024; y += 64)
		for (int x = -2048; x < 1024; x += 64)
			total += fixed(x, y) + floating(x / 1024.0, y / 1024.0);
	printf("%ld", total);
}
