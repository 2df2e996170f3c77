// The part of <sched.h> about sets of CPUs.
#pragma once

#define CPU_SETSIZE 1024

typedef struct {
  unsigned char __bytes[CPU_SETSIZE / 8];
} cpu_set_t;

int __cpu_set_has(size_t, size_t, const cpu_set_t *);
void __cpu_set_put(size_t, size_t, cpu_set_t *, int);
int __cpu_set_count(size_t, const cpu_set_t *);
void __cpu_set_combine(size_t, cpu_set_t *, const cpu_set_t *, char, const cpu_set_t *);

#define CPU_ALLOC_SIZE(count) (((size_t)(count) + 63) / 64 * 8)
#define CPU_ALLOC(count) ((cpu_set_t *)__builtin_malloc(CPU_ALLOC_SIZE(count)))
#define CPU_FREE(set) __builtin_free(set)

#define CPU_ZERO_S(size, set) ((void)__builtin_memset(set, 0, size))
#define CPU_SET_S(cpu, size, set) __cpu_set_put(cpu, size, set, 1)
#define CPU_CLR_S(cpu, size, set) __cpu_set_put(cpu, size, set, 0)
#define CPU_ISSET_S(cpu, size, set) __cpu_set_has(cpu, size, set)
#define CPU_COUNT_S(size, set) __cpu_set_count(size, set)
#define CPU_EQUAL_S(size, a, b) (__builtin_memcmp(a, b, size) == 0)
#define CPU_AND_S(size, result, a, b) __cpu_set_combine(size, result, a, '&', b)
#define CPU_OR_S(size, result, a, b) __cpu_set_combine(size, result, a, '|', b)
#define CPU_XOR_S(size, result, a, b) __cpu_set_combine(size, result, a, '^', b)

#define CPU_ZERO(set) CPU_ZERO_S(sizeof(cpu_set_t), set)
#define CPU_SET(cpu, set) CPU_SET_S(cpu, sizeof(cpu_set_t), set)
#define CPU_CLR(cpu, set) CPU_CLR_S(cpu, sizeof(cpu_set_t), set)
#define CPU_ISSET(cpu, set) CPU_ISSET_S(cpu, sizeof(cpu_set_t), set)
#define CPU_COUNT(set) CPU_COUNT_S(sizeof(cpu_set_t), set)
#define CPU_EQUAL(a, b) CPU_EQUAL_S(sizeof(cpu_set_t), a, b)
#define CPU_AND(result, a, b) CPU_AND_S(sizeof(cpu_set_t), result, a, b)
#define CPU_OR(result, a, b) CPU_OR_S(sizeof(cpu_set_t), result, a, b)
#define CPU_XOR(result, a, b) CPU_XOR_S(sizeof(cpu_set_t), result, a, b)
