/* Plays Life on a torus, and keeps a CRC and a tree of the populations. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { SIDE = 24, GENERATIONS = 250 };

struct node {
	struct node *left, *right;
	uint32_t key;
};

static uint8_t board[SIDE][SIDE], next[SIDE][SIDE];
static struct node nodes[GENERATIONS], *root;

static uint8_t neighbours(int8_t y, int8_t x)
{
	uint8_t count = -board[y][x];
	for (int8_t v = y - 1; v <= y + 1; v++)
		for (int8_t u = x - 1; u <= x + 1; u++)
			count += board[v < 0 ? SIDE - 1 : v == SIDE ? 0 : v][u < 0 ? SIDE - 1 : u == SIDE ? 0 : u];
	return count;
}

static uint32_t crc(const uint8_t *data, uint16_t size)
{
	uint32_t sum = 0xFFFFFFFF;
	while (size--) {
		sum ^= *data++;
		for (uint8_t i = 8; i; i--)
			sum = sum & 1 ? sum >> 1 ^ 0xEDB88320 : sum >> 1;
	}
	return sum;
}

static int insert(struct node **at, struct node *node)
{
	if (*at)
		return 1 + insert(node->key < (*at)->key ? &(*at)->left : &(*at)->right, node);
	*at = node;
	return 0;
}

void main(void)
{
	int depths = 0;
	for (int i = 0; i < SIDE * SIDE; i++)
		board[i / SIDE][i % SIDE] = (unsigned)i * (unsigned)i % 11 < 4;
	for (int generation = 0; generation < GENERATIONS; generation++) {
		for (int8_t y = 0; y < SIDE; y++)
			for (int8_t x = 0; x < SIDE; x++)
				next[y][x] = (neighbours(y, x) | board[y][x]) == 3;
		memcpy(board, next, sizeof board);
		nodes[generation].key = crc(board[0], sizeof board);
		depths += insert(&root, &nodes[generation]);
	}
	printf("%d", depths);
}
