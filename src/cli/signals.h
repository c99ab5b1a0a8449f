/* Signals only set flags and wake the wait for input; the work is done between rows. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include "base/common.h"

/* Makes a closed pipe and a file size limit into failed writes. A closed standard descriptor is
 * filled with one that fails, so that no file of ours takes its number. */
void signals_prepare(void);

/* Catches SIGINT, SIGTERM and SIGHUP, unless they are ignored, and SIGUSR1 and SIGWINCH. The third
 * request to stop ends the process at once. */
void signals_catch(void);

/* The signal that has asked to stop, or 0. */
int signals_stop(void);

/* Each is true once for any number of its signal. */
bool signals_take_progress(void);
bool signals_take_resize(void);

enum wake { WAKE_INPUT, WAKE_OUTPUT_CLOSED, WAKE_OTHER };

/* Waits for input on `fd`, a signal, the end of standard output's reader, or `milliseconds`,
 * which is -1 for no limit. */
enum wake signals_wait(int fd, int milliseconds);

/* As struct view describes it. */
bool signals_guard_screen(const char *leave, const char *enter);

/* If a signal has asked to stop, ends the process with it. */
void signals_finish(void);

#endif
