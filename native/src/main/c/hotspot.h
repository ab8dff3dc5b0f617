#pragma once

#include "mappings.h"

bool hotspot_is_host(void);

/* The addresses that HotSpot reserved for the Java heap. Empty in any other host, and for ZGC. */
struct range hotspot_java_heap(void);
