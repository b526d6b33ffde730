#pragma once

/// Goes before a loop whose passes do not depend on each other, though it may write what it has just read.
#ifdef __clang__
#define SMASHPOST_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define SMASHPOST_INDEPENDENT _Pragma("GCC ivdep")
#endif
