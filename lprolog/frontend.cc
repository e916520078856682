#include "lprolog/frontend.h"
