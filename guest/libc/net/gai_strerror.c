#include <netdb.h>

const char *gai_strerror(int error) {
  switch (error) {
  case 0:
    return "No error";
  case EAI_BADFLAGS:
    return "Invalid flags";
  case EAI_NONAME:
    return "Unknown host or service";
  case EAI_AGAIN:
    return "The lookup failed for now";
  case EAI_NODATA:
    return "The host has no address";
  case EAI_FAMILY:
    return "Unsupported address family";
  case EAI_SOCKTYPE:
    return "Unsupported socket type";
  case EAI_SERVICE:
    return "No such service for the socket type";
  case EAI_ADDRFAMILY:
    return "The host has no address in that family";
  case EAI_MEMORY:
    return "Out of memory";
  case EAI_SYSTEM:
    return "System error";
  case EAI_OVERFLOW:
    return "The buffer is too small";
  default:
    return "The lookup failed";
  }
}
