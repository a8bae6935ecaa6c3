"""What a fit leaves unexplained: by time, by frequency, by repeat and by delay.

Each part is tested against the limits in `chance`. One that is real must also be large enough to
matter, or every recording with little noise would show something.
"""
