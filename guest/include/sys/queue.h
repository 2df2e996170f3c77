// The lists of queue(3). `link` is the name of the member that an ENTRY macro has declared.
// The members have their customary names, since older programs use them directly.
#pragma once

#include <stddef.h>

// clang-format off
#define __QUEUE_EACH(item, first, next) for ((item) = (first); (item); (item) = (next))
#define __QUEUE_EACH_SAFE(item, first, next, spare) \
  for ((item) = (first); (item) && ((spare) = (next), 1); (item) = (spare))

// In the rest, a slot is a pointer that leads to an item: a head's first, or an item's next.
// `end` is where a queue keeps the address of its last slot.
#define __QUEUE_LINK(slot, item, next) do { \
    __typeof__(slot) __slot = (slot); \
    __typeof__(*__slot) __new = (item); \
    __new->next = *__slot; \
    *__slot = __new; \
  } while (0)
#define __QUEUE_FIND(slot, item, next) while (*(slot) != (item)) (slot) = &(*(slot))->next

// Singly linked lists
#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head) { NULL }
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_NEXT(item, link) ((item)->link.sle_next)
#define SLIST_EMPTY(head) (!SLIST_FIRST(head))
#define SLIST_INIT(head) ((void)(SLIST_FIRST(head) = NULL))
#define SLIST_FOREACH(item, head, link) \
  __QUEUE_EACH(item, SLIST_FIRST(head), SLIST_NEXT(item, link))
#define SLIST_FOREACH_SAFE(item, head, link, spare) \
  __QUEUE_EACH_SAFE(item, SLIST_FIRST(head), SLIST_NEXT(item, link), spare)
#define SLIST_INSERT_HEAD(head, item, link) __QUEUE_LINK(&SLIST_FIRST(head), item, link.sle_next)
#define SLIST_INSERT_AFTER(old, item, link) \
  __QUEUE_LINK(&SLIST_NEXT(old, link), item, link.sle_next)
#define SLIST_REMOVE_HEAD(head, link) \
  ((void)(SLIST_FIRST(head) = SLIST_NEXT(SLIST_FIRST(head), link)))
#define SLIST_REMOVE(head, item, type, link) do { \
    struct type **__at = &SLIST_FIRST(head); \
    __QUEUE_FIND(__at, item, link.sle_next); \
    *__at = SLIST_NEXT(*__at, link); \
  } while (0)

// Singly linked queues
#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head) { NULL, &(head).stqh_first }
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_NEXT(item, link) ((item)->link.stqe_next)
#define STAILQ_EMPTY(head) (!STAILQ_FIRST(head))
#define STAILQ_INIT(head) ((void)(*((head)->stqh_last = &STAILQ_FIRST(head)) = NULL))
#define STAILQ_FOREACH(item, head, link) \
  __QUEUE_EACH(item, STAILQ_FIRST(head), STAILQ_NEXT(item, link))
#define STAILQ_FOREACH_SAFE(item, head, link, spare) \
  __QUEUE_EACH_SAFE(item, STAILQ_FIRST(head), STAILQ_NEXT(item, link), spare)
#define __STAILQ_INSERT(head, slot, item, link) do { \
    __typeof__(slot) __at = (slot); \
    __QUEUE_LINK(__at, item, link.stqe_next); \
    if ((head)->stqh_last == __at) (head)->stqh_last = &STAILQ_NEXT(*__at, link); \
  } while (0)
#define STAILQ_INSERT_HEAD(head, item, link) __STAILQ_INSERT(head, &STAILQ_FIRST(head), item, link)
#define STAILQ_INSERT_TAIL(head, item, link) __STAILQ_INSERT(head, (head)->stqh_last, item, link)
#define STAILQ_INSERT_AFTER(head, old, item, link) \
  __STAILQ_INSERT(head, &STAILQ_NEXT(old, link), item, link)
#define STAILQ_REMOVE(head, item, type, link) do { \
    __typeof__((head)->stqh_last) __at = &STAILQ_FIRST(head); \
    __QUEUE_FIND(__at, item, link.stqe_next); \
    *__at = STAILQ_NEXT(*__at, link); \
    if (!*__at) (head)->stqh_last = __at; \
  } while (0)
#define STAILQ_REMOVE_HEAD(head, link) STAILQ_REMOVE(head, STAILQ_FIRST(head), unused, link)
#define STAILQ_CONCAT(head, other) do { \
    if (STAILQ_EMPTY(other)) break; \
    *(head)->stqh_last = STAILQ_FIRST(other); \
    (head)->stqh_last = (other)->stqh_last; \
    STAILQ_INIT(other); \
  } while (0)

// Doubly linked lists. An item points back at the slot that leads to it.
#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head) { NULL }
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_NEXT(item, link) ((item)->link.le_next)
#define LIST_EMPTY(head) (!LIST_FIRST(head))
#define LIST_INIT(head) ((void)(LIST_FIRST(head) = NULL))
#define LIST_FOREACH(item, head, link) __QUEUE_EACH(item, LIST_FIRST(head), LIST_NEXT(item, link))
#define LIST_FOREACH_SAFE(item, head, link, spare) \
  __QUEUE_EACH_SAFE(item, LIST_FIRST(head), LIST_NEXT(item, link), spare)
#define __LIST_INSERT(slot, item, link) do { \
    __typeof__(slot) __at = (slot), __after; \
    __QUEUE_LINK(__at, item, link.le_next); \
    (*__at)->link.le_prev = __at; \
    __after = &LIST_NEXT(*__at, link); \
    if (*__after) (*__after)->link.le_prev = __after; \
  } while (0)
#define LIST_INSERT_HEAD(head, item, link) __LIST_INSERT(&LIST_FIRST(head), item, link)
#define LIST_INSERT_AFTER(old, item, link) __LIST_INSERT(&LIST_NEXT(old, link), item, link)
#define LIST_INSERT_BEFORE(old, item, link) __LIST_INSERT((old)->link.le_prev, item, link)
#define LIST_REMOVE(item, link) do { \
    __typeof__((item)->link.le_prev) __at = (item)->link.le_prev; \
    *__at = LIST_NEXT(*__at, link); \
    if (*__at) (*__at)->link.le_prev = __at; \
  } while (0)

// Doubly linked queues
#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head) { NULL, &(head).tqh_first }
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_NEXT(item, link) ((item)->link.tqe_next)
#define TAILQ_EMPTY(head) (!TAILQ_FIRST(head))
#define TAILQ_INIT(head) ((void)(*((head)->tqh_last = &TAILQ_FIRST(head)) = NULL))
// Returns the item that contains a slot, or NULL if the slot is a head's. In a head and in an entry
// alike, the slot is followed by a pointer to another slot. An entry's points to the slot that
// leads to its own item. A head's points to the last slot, which always holds NULL.
#define __TAILQ_ITEM_AT(slot) (**(__typeof__(slot) *)(void *)((slot) + 1))
#define TAILQ_LAST(head, name) __TAILQ_ITEM_AT((head)->tqh_last)
#define TAILQ_PREV(item, name, link) __TAILQ_ITEM_AT((item)->link.tqe_prev)
#define TAILQ_FOREACH(item, head, link) \
  __QUEUE_EACH(item, TAILQ_FIRST(head), TAILQ_NEXT(item, link))
#define TAILQ_FOREACH_SAFE(item, head, link, spare) \
  __QUEUE_EACH_SAFE(item, TAILQ_FIRST(head), TAILQ_NEXT(item, link), spare)
#define TAILQ_FOREACH_REVERSE(item, head, name, link) \
  __QUEUE_EACH(item, TAILQ_LAST(head, name), TAILQ_PREV(item, name, link))
// Makes whatever follows a slot point back at it.
#define __TAILQ_POINT_BACK(end, slot, link) (*(*(slot) ? &(*(slot))->link.tqe_prev : (end)) = (slot))
#define __TAILQ_INSERT(end, slot, item, link) do { \
    __typeof__(slot) __at = (slot); \
    __QUEUE_LINK(__at, item, link.tqe_next); \
    (*__at)->link.tqe_prev = __at; \
    __TAILQ_POINT_BACK(end, &TAILQ_NEXT(*__at, link), link); \
  } while (0)
#define TAILQ_INSERT_HEAD(head, item, link) \
  __TAILQ_INSERT(&(head)->tqh_last, &TAILQ_FIRST(head), item, link)
#define TAILQ_INSERT_TAIL(head, item, link) \
  __TAILQ_INSERT(&(head)->tqh_last, (head)->tqh_last, item, link)
#define TAILQ_INSERT_AFTER(head, old, item, link) \
  __TAILQ_INSERT(&(head)->tqh_last, &TAILQ_NEXT(old, link), item, link)
// `old` follows the new item, so the queue's end does not change and &__at is only a placeholder.
#define TAILQ_INSERT_BEFORE(old, item, link) __TAILQ_INSERT(&__at, (old)->link.tqe_prev, item, link)
#define TAILQ_REMOVE(head, item, link) do { \
    __typeof__((head)->tqh_last) __at = (item)->link.tqe_prev; \
    *__at = TAILQ_NEXT(*__at, link); \
    __TAILQ_POINT_BACK(&(head)->tqh_last, __at, link); \
  } while (0)
#define TAILQ_CONCAT(head, other, link) do { \
    if (TAILQ_EMPTY(other)) break; \
    *(head)->tqh_last = TAILQ_FIRST(other); \
    TAILQ_FIRST(other)->link.tqe_prev = (head)->tqh_last; \
    (head)->tqh_last = (other)->tqh_last; \
    TAILQ_INIT(other); \
  } while (0)
// clang-format on
