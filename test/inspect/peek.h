static inline int peek(volatile int *address) {
  return *address; // reads
}
