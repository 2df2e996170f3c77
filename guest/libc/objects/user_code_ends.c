// Linked between the user's code and the libraries'. The host lets threads race only in the former.
__attribute__((export_name("__forkbox_user_code_ends"))) void __forkbox_user_code_ends(void) {}
