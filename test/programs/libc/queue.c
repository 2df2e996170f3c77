// The lists of <sys/queue.h>.
#include "check.h"
#include <sys/queue.h>

static struct item {
  SLIST_ENTRY(item) slist;
  STAILQ_ENTRY(item) stailq;
  LIST_ENTRY(item) list;
  TAILQ_ENTRY(item) tailq;
} items[6], *each;

#define PRINT(loop)                                                                                \
  do {                                                                                             \
    loop printf("%d ", (int)(each - items));                                                       \
    SAY("%s", #loop);                                                                              \
  } while (0)

static void singly_linked(void) {
  SLIST_HEAD(, item) list = SLIST_HEAD_INITIALIZER(list);
  for (int i = 0; i < 4; i++)
    SLIST_INSERT_HEAD(&list, &items[i], slist);
  SLIST_INSERT_AFTER(&items[0], &items[4], slist);
  SLIST_REMOVE(&list, &items[1], item, slist);
  SLIST_REMOVE_HEAD(&list, slist);
  PRINT(SLIST_FOREACH(each, &list, slist));

  STAILQ_HEAD(, item) queue = STAILQ_HEAD_INITIALIZER(queue), other;
  STAILQ_INIT(&other);
  STAILQ_INSERT_HEAD(&queue, &items[0], stailq);
  STAILQ_INSERT_TAIL(&queue, &items[1], stailq);
  STAILQ_INSERT_AFTER(&queue, &items[1], &items[2], stailq);
  STAILQ_REMOVE(&queue, &items[2], item, stailq);
  STAILQ_INSERT_TAIL(&other, &items[3], stailq);
  STAILQ_CONCAT(&queue, &other);
  STAILQ_INSERT_TAIL(&queue, &items[4], stailq);
  STAILQ_REMOVE_HEAD(&queue, stailq);
  PRINT(STAILQ_FOREACH(each, &queue, stailq));
  SHOW(STAILQ_EMPTY(&other));
}

static void doubly_linked(void) {
  LIST_HEAD(, item) list = LIST_HEAD_INITIALIZER(list);
  LIST_INSERT_HEAD(&list, &items[0], list);
  LIST_INSERT_HEAD(&list, &items[1], list);
  LIST_INSERT_BEFORE(&items[1], &items[2], list);
  LIST_INSERT_AFTER(&items[1], &items[3], list);
  LIST_REMOVE(&items[0], list);
  LIST_REMOVE(&items[2], list);
  PRINT(LIST_FOREACH(each, &list, list));

  TAILQ_HEAD(head, item) queue = TAILQ_HEAD_INITIALIZER(queue), other;
  TAILQ_INIT(&other);
  SHOW(TAILQ_LAST(&queue, head) == NULL);
  TAILQ_INSERT_TAIL(&queue, &items[0], tailq);
  TAILQ_INSERT_HEAD(&queue, &items[1], tailq);
  TAILQ_INSERT_BEFORE(&items[0], &items[2], tailq);
  TAILQ_INSERT_AFTER(&queue, &items[0], &items[3], tailq);
  TAILQ_REMOVE(&queue, &items[3], tailq);
  TAILQ_INSERT_HEAD(&other, &items[4], tailq);
  TAILQ_CONCAT(&queue, &other, tailq);
  TAILQ_INSERT_TAIL(&queue, &items[5], tailq);
  TAILQ_REMOVE(&queue, &items[2], tailq);
  PRINT(TAILQ_FOREACH(each, &queue, tailq));
  PRINT(TAILQ_FOREACH_REVERSE(each, &queue, head, tailq));
}

int main(void) {
  singly_linked();
  doubly_linked();
}
