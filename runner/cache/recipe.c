#include "runner/cache/recipe.h"

#include "lib/base/escape.h"
#include "lib/base/memory.h"
#include "runner/cache/provenance.h"
#include "runner/study/own_solver.h"
#include "runner/system/lock.h"
#include "runner/system/paths.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const DWR_SOLVE_OUTPUTS[] = {RESULT_FILE, ANSWER_FILE, UNCERTAINTY_FILE,
                                                "costs.csv", "slabs.csv", "probes.csv",
                                                "fields",    NULL};

json_t *recipe_job(const StudyCase *item, const Words *launcher)
{
    const OwnSolver *own = item->own;
    if (!own)
        return launcher->count > 0
                   ? json_pack("{so}", "launcher", json_texts(launcher->items, launcher->count))
                   : json_object();
    json_t *command = json_array(), *watched = json_object();
    for (const char **word = own->command; *word; word++)
        json_array_append_new(command, json_text(*word));
    for (int i = own->template_count; i < own->file_count; i++)
        json_object_set_new(watched, own->files[i]->path,
                            json_pack("{so ss}", "hash", record_hash(own->files[i]->hash), "stamp",
                                      own->files[i]->stamp));
    return json_pack("{so ss ss* so}", "command", command, "table", item->table, "pattern",
                     own->pattern, "watched", watched);
}

static void add_texts(Words *words, const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        words_add(words, json_string_value(json_array_get(list, i)));
}

static Words dwr_solve_command(const char *solver, const char *folder, const char *out)
{
    char *case_file = path_join(folder, CASE_FILE);
    const Words words = WORDS(solver, case_file, "--out", out);
    free(case_file);
    return words;
}

Recipe recipe_read(const json_t *record, const char *solver, const char *folder)
{
    const json_t *job = json_object_get(record, "job"), *command = json_object_get(job, "command");
    Recipe recipe = {.table = command ? json_text_at(job, "table") : RESULT_FILE,
                     .pattern = json_string_value(json_object_get(job, "pattern")),
                     .watched = json_object_get(job, "watched"),
                     .is_dwr_solve = !command};
    if (command) {
        add_texts(&recipe.command, command);
        recipe.outputs = WORDS(recipe.table);
    } else {
        add_texts(&recipe.command, json_object_get(job, "launcher"));
        recipe.has_launcher = recipe.command.count > 0;
        Words solve = dwr_solve_command(solver, folder, folder);
        words_add_all(&recipe.command, &solve);
        words_release(&solve);
        if (json_is_true(json_object_get(job, "fresh")))
            words_add(&recipe.command, "--fresh");
        recipe.outputs = words_of(DWR_SOLVE_OUTPUTS);
    }
    add_texts(&recipe.command, json_object_get(record, "petsc_options"));
    return recipe;
}

void recipe_release(Recipe *recipe)
{
    words_release(&recipe->command);
    words_release(&recipe->outputs);
}

bool recipe_check_watched(const Recipe *recipe, Error *error)
{
    json_t *watched = recipe->watched;
    for (void *at = json_object_iter(watched); at; at = json_object_iter_next(watched, at)) {
        const char *path = json_object_iter_key(at);
        const json_t *noted = json_object_iter_value(at);
        if (solver_is_unchanged(path, noted))
            continue;
        json_t *hash = record_file_hash(path, error);
        const bool same = json_equal(hash, json_object_get(noted, "hash"));
        json_decref(hash);
        if (!same)
            return FAIL(error, STATUS_FAILED, "%s changed during the run", path);
    }
    return true;
}

/* A name that ends in .tmp is what a killed process was writing; see atomic_open. */
static bool is_left_over(const StudyCase *item, const char *name)
{
    if (!item->own)
        return path_ends_with(name, ".tmp");
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && strcmp(name, LOCK_FILE) != 0;
}

void recipe_clear(const StoredCase *stored)
{
    for (const char *const *name = DWR_SOLVE_OUTPUTS; *name; name++)
        folder_delete(stored->folder, *name);
    folder_delete(stored->folder, PROGRESS_FILE);
    folder_delete(stored->folder, THREADS_FILE);
    DIR *folder = opendir(stored->folder);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (is_left_over(stored->item, entry->d_name))
            folder_delete(stored->folder, entry->d_name);
    if (folder)
        closedir(folder);
}

static bool write_template(const StoredCase *stored, const Template *template, Error *error)
{
    int line = 0;
    char *text =
        placeholders_fill(&stored->item->own->values, template->source->text, &line, error);
    char *path = path_join(stored->folder, template->name);
    bool ok = text && folder_write(stored->folder, template->name, text, strlen(text), error);
    struct stat status;
    if (ok && access(template->source->path, X_OK) == 0 &&
        (stat(path, &status) != 0 || chmod(path, status.st_mode | S_IXUSR) != 0))
        ok = FAIL(error, STATUS_FAILED, "%s: cannot make it executable: %s", path, strerror(errno));
    free(text);
    free(path);
    return ok;
}

bool recipe_write_templates(const StoredCase *stored, Error *error)
{
    const OwnSolver *own = stored->item->own;
    for (int i = 0; own && i < own->template_count; i++)
        if (!write_template(stored, &own->templates[i], error))
            return false;
    return true;
}

/* dwr-solve writes beside the case's results, so that trying things leaves those intact. */
char *recipe_repeat(const Workspace *workspace, const StoredCase *stored)
{
    const OwnSolver *own = stored->item->own;
    char *out = path_join(stored->folder, "repeat"),
         *folder = escaped(escape_shell, stored->folder);
    Words words =
        own ? words_of(own->command) : dwr_solve_command(workspace->solver, stored->folder, out);
    words_add_all(&words, &workspace->selection->petsc_options);
    char *command = words_command(&words);
    const json_int_t ranks = json_integer_value(json_object_get(stored->record, "ranks"));
    char *line = own         ? string_format("(cd %s && %s)", folder, command)
                 : ranks > 1 ? string_format("mpiexec -n %d %s", (int)ranks, command)
                             : string_copy(command);
    words_release(&words);
    free(out);
    free(folder);
    free(command);
    return line;
}
