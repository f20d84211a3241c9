/* What the task runner needs from OpenMP, with stand-ins for a serial build. */
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#define HAS_OPENMP 1
#else
#define HAS_OPENMP 0
#define omp_get_max_threads() 1
#define omp_get_num_procs() 1
#define omp_get_thread_num() 0
#define omp_get_wtime() ((double)clock() / CLOCKS_PER_SEC)
#endif

static int is_forked_child = 0;

#if defined(_OPENMP) && !defined(_WIN32)
#include <pthread.h>
/* libgomp's threads do not survive a fork: a child would wait for them for ever. */
static void note_fork(void) { is_forked_child = 1; }
static void watch_forks(void) { pthread_atfork(NULL, NULL, note_fork); }
#else
static void watch_forks(void) {}
#endif
