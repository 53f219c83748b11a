(The primes below 50, by trial division.)
: prime? (n -- f) => n  2 => d
  BEGIN
    1 d d * n > ret? drop
    0 n d % not ret? drop
    d 1+ => d
  1 AGAIN? ;

: primes (limit --) => limit  2 => n
  BEGIN
    n prime? IF n . THEN
    n 1+ => n
  n limit < AGAIN? ;

50 primes
