; The start of a CP/M program for sdcc, and putchar. The stack is at a fixed
; address, since the yardstick has no BDOS to lie below.
	.module	crt0
	.globl	_main, _putchar
	.globl	s__DATA, l__DATA, s__INITIALIZER, l__INITIALIZER, s__INITIALIZED

	.area	_CODE
	ld	sp,#0xD000
	ld	hl,#s__DATA
	ld	de,#s__DATA+1
	ld	bc,#l__DATA
	ld	(hl),#0
	ldir
	ld	bc,#l__INITIALIZER
	ld	a,b
	or	c
	jr	z,start
	ld	hl,#s__INITIALIZER
	ld	de,#s__INITIALIZED
	ldir
start:	call	_main
	jp	0

_putchar:
	push	hl
	push	ix
	ld	e,l
	ld	c,#2
	call	5
	pop	ix
	pop	de
	ret

	.area	_HOME
	.area	_INITIALIZER
	.area	_GSINIT
	.area	_GSFINAL
	.area	_DATA
	.ds	1		; so that the count for LDIR is never 0
	.area	_INITIALIZED
