# Workers leave faults to the program's handlers, and need no lock that the program may hold.
source "$SOURCE/tests/hosts/hosts.sh"
export SLICOT_LSQ_NUM_THREADS=2

link_host "${REFERENCE[@]}"
has_a_worker ./host protected

# The loader holds its lock while a plug-in's constructor runs.
cat >plug_in.c <<'END'
#include <pthread.h>
int host_main(int count, char **words);
static void *solve(void *unused)
{
    host_main(1, 0);
    return unused;
}
__attribute__((constructor)) static void wait_for_a_solve(void)
{
    pthread_t thread;
    pthread_create(&thread, 0, solve, 0);
    pthread_join(thread, 0);
}
END
echo '#include <dlfcn.h>
int main(int count, char **words) { return !dlopen(words[1], RTLD_NOW); }' >loader.c
"$CC" loader.c -o loader
link_host -shared -fPIC -Dmain=host_main plug_in.c -llapack -lblas
has_a_worker timeout 60 ./loader "$WORK/host"
