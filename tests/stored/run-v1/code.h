// golaykit format=1 q=4 shape=2x2x8
#ifndef GOLAYKIT_CODE_H
#define GOLAYKIT_CODE_H

#include <stdint.h>

#define CODE_Q 4
#define CODE_ROWS 2
#define CODE_MEMBERS 2
#define CODE_LENGTH 8

static const uint8_t code_phases[CODE_ROWS][CODE_MEMBERS][CODE_LENGTH] =
{
  {
    {
      1, 2, 0, 3, 3, 0, 0, 3,
    },
    {
      3, 2, 2, 3, 1, 0, 2, 3,
    },
  },
  {
    {
      1, 2, 0, 3, 1, 2, 2, 1,
    },
    {
      3, 2, 2, 3, 3, 2, 0, 1,
    },
  },
};

#endif
